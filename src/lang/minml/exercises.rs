//! Lists the templates from which MinML's exercises are generated. A template is a program with holes, in the notation
//! that `lesson/exercise/template.rs` describes.

use crate::lang::{ExerciseTemplates, FormulaNotation, TemplateGroup};
use crate::machine::Outcome;

pub static TEMPLATES: ExerciseTemplates = ExerciseTemplates {
    notation: FormulaNotation::Prefix,
    usual_steps: 14..=45,
    setting_comment: None,
    groups: &[
        TemplateGroup(Outcome::Value, VALUES),
        TemplateGroup(Outcome::Error, ERRORS),
        TemplateGroup(Outcome::Stuck, STUCK),
    ],
    with_environments: &[],
    on_request: &[
        TemplateGroup(Outcome::Value, COMBINED),
        TemplateGroup(Outcome::Error, COMBINED_WITH_ERROR),
        TemplateGroup(Outcome::Stuck, COMBINED_WITH_STUCK),
    ],
    hole_fillers: PARTS,
};

#[rustfmt::skip]
const VALUES: &[&str] = &[
"@{Sums}",
"if @{Test} then @{Sum} else @{2..20}",
"@{Call}",
"@{Choice}",
"@{Recursion}",
"@{Recursion}",
"@{Curried}",
"@{+|-|*}(@{Sum}, @{Call})",
"+(@{Call},
  @{Call})",

"+(@{Choice},
  @{Recursion})",

"@{g:step}(fun int twice (int -> int f) {
  f(f(@g.a))
})(fun int @g (int @g.x) {`@g.body`})",

"@{f:step}@{g:step}(fun (int -> int) -> int compose (int -> int f) {
  (fun int after (int -> int g) {f(g(@g.a))})
})(fun int @f (int @f.x) {`@f.body`})(fun int @g (int @g.x) {`@g.body`})",

"@{g:step}(fun int outer (int @g.x) {
  +((fun int @g (int @g.x) {`@g.body`})(@{@g.a|+(@g.x, 1)}), @g.x)
})(@{2..9})",

"@{g:binary}(fun int use (int -> int f) {
  (fun int caller (int @g.x) {f(@g.x)})(@g.b)
})((fun int -> int @g (int @g.x) {
  (fun int @g.partly (int @g.y) {`@g.body`})
})(@g.a))",

"@{t:test}if (fun bool @t (int @t.x) {`@t.body`})(@t.a)
then @t.yes
else @t.no",

"@{t:test}(fun int choose (bool @t.flag) {
  if @t.flag then @t.yes else @t.no
})(@{true|false})",

"@{f:step}@{g:step}(if @{@{Test}|true|false}
 then (fun int @f (int @f.x) {`@f.body`})
 else (fun int @g (int @g.x) {`@g.body`}))(@f.a)",

"(fun int @{f=quotient|boxesFilled|fullTeams} (int @{x=n|left|items}) {
  if <(@x, @{k=3..12}) then 0 else +(1, @f(-(@x, @k)))
})(@{4..40})",

"(fun bool isMultipleOf@{k=3..12} (int @{x=n|k|number}) {
  if =(@x, 0) then true
  else if <(@x, @k) then false
  else isMultipleOf@k(-(@x, @k))
})(@{7..30})",

"(fun int digits (int @{x=n|number}) {
  if <(@x, 10) then 1 else +(1, digits(/(@x, 10)))
})(@{10..2500})",
];

#[rustfmt::skip]
const ERRORS: &[&str] = &[
"@{+|*|-}(@{Division}, @{Sum})",
"@{+|*|-}(@{@{2..9}|@{Sum}}, @{Division})",
"if <(@{Division}, @{5..20}) then @{1..9} else @{10..20}",
"@{f:step}(fun int @f (int @f.x) {`@f.body`})(@{Division})",
"@{r:ratio}(fun int @r (int @r.y) {/(@r.a, @r.y)})(@{0|-(@r.b, @r.b)})",
"@{r:ratio}+(@{1..9}, (fun int -> int @r (int @r.x) {
  (fun int @r.partly (int @r.y) {`@r.body`})
})(@r.a)(0))",

"@{g:binary}(fun int -> int @g (int @g.x) {
  (fun int @g.partly (int @g.y) {`@g.body`})
})(@{Division})(@g.b)",

"(fun int @{f=harmonic|sumOfShares} (int @{x=n|k}) {
  if <(@x, 0) then 0 else +(/(@{12|24|60|120}, @x), @f(-(@x, 1)))
})(@{count})",

"@{t:test}if (fun bool @t (int @t.x) {`@t.body`})(@{Division})
then @t.yes
else @t.no",
];

#[rustfmt::skip]
const STUCK: &[&str] = &[
"@{+|*}(@{Sum}, @{Test})",
"if @{Sum} then @{1..9} else @{10..20}",
"@{t:test}+(@t.no, (fun bool @t (int @t.x) {`@t.body`})(@t.a))",
"@{f:step}(fun int @f (int @f.x) {`@f.body`})(@{Test})",
"@{f:unary}(fun int @f (int @f.x) {`@f.body`})(@f.a)(@{2..9})",
"@{g:binary}+(@{1..9}, (fun int -> int @g (int @g.x) {
  (fun int @g.partly (int @g.y) {`@g.body`})
})(@g.a))",

"@{f:unary}+((fun int @f (int @f.x) {`@f.body`})(@f.a), @f.x)",
"@{s:series}(fun int @s (int @s.x) {
  if =(@s.x, 0) then true else `(@s.op @s.term (@s (- @s.x 1)))`
})(@{count})",
];

#[rustfmt::skip]
const COMBINED: &[&str] = &[
"@{+|-}(@{Any},
  @{Any})",

"if <(@{Any},
     @{5..30})
then @{Any}
else @{Sum}",
];

#[rustfmt::skip]
const COMBINED_WITH_ERROR: &[&str] = &[
"+(@{Any},
  @{Division})",

"+(/(@{Any},
    -(@{k=2..9}, @k)),
  @{Sum})",

"@{f:step}if <(+(@{1..9}, (fun int @f (int @f.x) {`@f.body`})(@{Division})), @{5..20}) then @{1..9} else @{10..20}",
];

#[rustfmt::skip]
const COMBINED_WITH_STUCK: &[&str] = &[
"+(@{Any},
  @{Test})",
];

#[rustfmt::skip]
const PARTS: &[(&str, &[&str])] = &[
("Sum", &[
"@{+|*}(@{2..9}, @{2..9})",
"-(@{10..20}, @{1..9})",
"/(@{12|24|36|48}, @{2|3|4|6})",
]),
("Sums", &[
"@{Sum}",
"@{+|*}(@{Sum}, @{2..9})",
"@{+|*}(@{2..9}, @{Sum})",
"@{+|-|*}(@{Sum}, @{Sum})",
]),
("Test", &[
"<(@{Sum}, @{5..30})",
"<(@{1..9}, @{1..9})",
"=(@{2..5}, @{2..5})",
"=(+(@{1..3}, 2), @{3..5})",
]),
("Division", &[
"/(@{2..30}, 0)",
"/(@{2..30}, -(@{k=2..9}, @k))",
]),
("Call", &[
"@{f:unary}(fun int @f (int @f.x) {`@f.body`})(@f.a)",
"@{f:step}(fun int @f (int @f.x) {`@f.body`})(@{@f.a|@{Sum}})",
]),
("Choice", &[
"@{c:choice}(fun int @c (int @c.x) {
  `(if @c.test @c.yes @c.no)`
})(@c.a)",
]),
("Curried", &[
"@{g:binary}(fun int -> int @g (int @g.x) {
  (fun int @g.partly (int @g.y) {`@g.body`})
})(@g.a)(@g.b)",
]),
("Recursion", &[
"@{s:series}(fun int @s (int @s.x) {
  `(if (= @s.x 0) @s.unit (@s.op @s.term (@s (- @s.x 1))))`
})(@{count})",

"@{s:growth}(fun int @s (int @s.x) {
  `(if @{(= @s.x 0)|(< @s.x 1)} @s.unit (@s.op @s.by (@s (- @s.x 1))))`
})(@{count})",
]),
];
