//! Lists the templates for L1's exercises. A template is a program with holes, which the exercise generator fills.

use crate::lang::{ExerciseTemplates, FormulaNotation, TemplateGroup};
use crate::machine::Outcome;

pub static TEMPLATES: ExerciseTemplates = ExerciseTemplates {
    notation: FormulaNotation::Scheme,
    usual_steps: 12..=30,
    setting_comment: None,
    groups: &[
        TemplateGroup(Outcome::Value, VALUES),
        TemplateGroup(Outcome::Error, ERRORS),
        TemplateGroup(Outcome::Stuck, STUCK),
    ],
    with_environments: &[],
    on_request: &[TemplateGroup(Outcome::Value, WITH_A_VALUE_DROPPED)],
    hole_fillers: PARTS,
};

#[rustfmt::skip]
const VALUES: &[&str] = &[
"@{Sums}",
"@{f:unary}(define @f.x @f.a)
@f.body",

"@{g:binary}(define @g.x @g.a)
(define @g.y @g.b)
@g.body",

"@{g:binary}(define @g.x @g.a)
(define @g.y @g.b)
(define @g @g.body)
(@{<|>} @g @{10|20|25|50|100})",

"@{f:unary}(define @f.x @f.a)
(define @f.result @f.body)
(define @f.x (+ @f.x @{5|10|20}))
(- @f.body @f.result)",

"@{s:growth}(define @s.acc @s.unit)
(define @s.acc (@s.op @s.acc @s.by))
@{(define @s.acc (@s.op @s.acc @s.by))\n|}@s.acc",

"(define @{plus=plus|add} +)
(define @{times=times|mul} *)
(@plus @{2..9} (@times @{2..9} @{2..9}))",

"@{t:test}(define @t.x @t.a)
(define @t.flag @t.body)
@{(not @t.flag)|(= @t.flag @{#t|#f})}",

"@{r:ratio}(define @r.x @r.a)
(define @r.y @r.b)
(define before @r.body)
(define @r.y (* @r.y 2))
(- before @r.body)",

"(define @{a=tea|coffee|juice} @{2..5})
(define @{b=cake|soup|toast} @{3..9})
(define bill (+ (* @{2..4} @a) @{@b|(* @{2..4} @b)}))
@{(- @{50|100} bill)|(< bill @{20|25|30})|(define tip (/ bill 10))\n(+ bill tip)}",

"(define width @{3..8})
(define depth @{3..9})
(define height @{2|3})
(define around (* 2 (+ width depth)))
(define walls (* around height))
@{|(define windows (* @{1..3} 2))\n(define walls (- walls windows))\n}@{|(define ceiling (* width depth))\n(define walls (+ walls ceiling))\n}(define coats @{2|3})
(define litres (/ (* walls coats) 10))
@{litres|(* litres @{4..9})|(not (< litres @{5..15}))}",
];

#[rustfmt::skip]
const WITH_A_VALUE_DROPPED: &[&str] = &[
"@{f:unary}(define @f.x @f.a)
@f.body
(define @f.x (* @f.x 2))
@f.body",

"@{Sum}
@{Sums}",
];

#[rustfmt::skip]
const ERRORS: &[&str] = &[
"@{f:unary}@f.body",
"@{g:binary}(define @g.x @g.a)
@g.body",

"@{g:binary}(define @g.x @g.a)
(define @g @g.body)
(define @g.y @g.b)
@g",

"@{s:growth}(define @s.x @{2..9})
(define @s.acc (@s.op (* @s.x @s.by) @s.acc))
@s.acc",

"@{g:binary}@{f:unary}(define @g.x @g.a)
(define @g.y @g.b)
(define @g @g.body)
(+ @g @f.body)",
];

#[rustfmt::skip]
const STUCK: &[&str] = &[
"(@{+|*} @{2..9} @{#t|#f|(< @{1..9} @{1..9})})",
"@{t:test}(define @t.x @t.a)
(define @t.flag @t.body)
(@{+|*} @t.yes @t.flag)",

"@{g:binary}(define @g.x @g.a)
(define @g.y @g.b)
(@g.x @{+|*|-} @g.y)",

"@{f:unary}(define @f.x @f.a)
(define @f.result @f.body)
@{(not @f.result)|(@f.result)}",

"@{g:binary}(define @g.x @g.a)
(define @g.y @g.b)
(define @g @g.body)
(@g @g.x @g.y)",
];

#[rustfmt::skip]
const PARTS: &[(&str, &[&str])] = &[
("Sum", &[
"(@{+|*} @{2..9} @{2..9})",
"(- @{10..20} @{1..9})",
"(+ @{1..9} @{1..9} @{1..9})",
]),
("Sums", &[
"@{Sum}",
"(@{+|*} @{2..9} @{Sum})",
"(@{+|*|<} @{Sum} @{Sum})",
]),
];
