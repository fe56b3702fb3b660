//! Groups examples from across the languages by the topic that they teach.

use super::example::Example;

pub struct Topic {
    pub title: &'static str,
    /// The question that the topic's examples answer.
    pub summary: &'static str,
    /// The paths of the examples, in teaching order.
    pub(super) paths: &'static [&'static str],
}

pub static TOPICS: &[Topic] = &[
    Topic {
        title: "Closures",
        summary: "How does a function remember its variables?",
        paths: &[
            "minml/function",
            "minml/closures",
            "minml/static-scope",
            "minml-dynamic/whose-x",
            "l3/make-adder",
            "l3/two-counters",
            "babel/frozen-copy",
            "cek/closure",
        ],
    },
    Topic {
        title: "Type safety",
        summary: "Can a well-typed program get stuck?",
        paths: &[
            "minml/stuck",
            "minml/ill-typed-but-runs",
            "stlc/twice",
            "stlc/stuck",
            "minml/divzero-types",
            "miniml/polymorphism",
            "minml.rules/missing-rule",
            "minml-dynamic/lost-variable",
        ],
    },
    Topic {
        title: "Continuations",
        summary: "Where is the work that is left to do?",
        paths: &[
            "minml/sums",
            "cek/frames",
            "small/sequence",
            "small/countdown",
            "small/factorial",
            "small/error",
            "coreml/exceptions",
            "cek/escape",
        ],
    },
    Topic {
        title: "Evaluation order",
        summary: "What is evaluated first, and does it matter?",
        paths: &[
            "minml-right-to-left/order",
            "minml-right-to-left/error-or-loop",
            "miniml/by-value",
            "miniml/by-name",
            "miniml/value-and-name",
            "lambda-value/unused-argument",
            "lambda-need/sharing",
            "lambda/normal-order",
        ],
    },
    Topic {
        title: "State and aliasing",
        summary: "What if two names share one location?",
        paths: &[
            "imp/swap",
            "babel/shadow-or-assign",
            "coreml/aliasing",
            "small/aliasing",
            "small/two-names",
            "l3/shared-frame",
            "l3/accounts",
        ],
    },
    Topic {
        title: "Recursion",
        summary: "How can a function call itself?",
        paths: &[
            "minml/factorial",
            "minml/environment-restored",
            "miniml/sum",
            "minml-tail-calls/countdown",
            "l3/not-recursive",
            "l3/letrec",
            "lambda/omega",
            "lambda-name/fixed-point",
        ],
    },
];

impl Topic {
    /// Returns the topic's examples, in teaching order.
    pub fn examples(&self) -> Vec<Example> {
        let all: Vec<_> = Example::all().into_iter().map(|example| (example.path(), example)).collect();
        let at = |wanted: &&str| all.iter().find(|(path, _)| path == wanted).map(|(_, example)| example.clone());
        self.paths.iter().filter_map(at).collect()
    }
}
