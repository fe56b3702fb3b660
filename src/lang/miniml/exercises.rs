//! Lists the templates from which Mini-ML's exercises are generated. A template is a program with holes, in the
//! notation that `lesson/exercise/template.rs` describes.

use crate::lang::{ExerciseTemplates, FormulaNotation, TemplateGroup};
use crate::machine::Outcome;

pub static TEMPLATES: ExerciseTemplates = ExerciseTemplates {
    notation: FormulaNotation::Curried,
    usual_steps: 6..=16,
    setting_comment: Some(("(* ", " *)")),
    groups: &[TemplateGroup(Outcome::Value, VALUES), TemplateGroup(Outcome::Stuck, STUCK)],
    with_environments: &[],
    on_request: &[TemplateGroup(Outcome::Value, COMBINED), TemplateGroup(Outcome::Stuck, COMBINED_WITH_STUCK)],
    hole_fillers: PARTS,
};

#[rustfmt::skip]
const VALUES: &[&str] = &[
"@{Sums}",
"if @{Test} then @{Sum} else @{Sum}",
"@{g:binary}let @g.x = @{@g.a|@g.a + @{1..4}} in
  let @g.y = @g.b in `@g.body` end
end",

"@{f:unary}(fn @f.x => `@f.body`) @{@f.a|(@f.a + @{1..5})}",
"@{f:unary}let @f = fn @f.x => `@f.body` in
  @f @f.a@{| + @{2..9}}
end",

"@{f:step}@{g:step}let
  fun @f @f.x = `@f.body`
  fun @g @g.x = `@g.body`
in
  @{@f (@g @g.a)|@f @f.a + @g @g.a}
end",

"@{c:choice}let fun @c @c.x = `(if @c.test @c.yes @c.no)` in
  @c @c.a@{| + @c (@c.a + @{1..9})}
end",

"@{s:series}let fun @s @s.x =
  `(if (= @s.x 0) @s.unit (@s.op @s.term (@s (- @s.x 1))))`
in
  @s @{count}
end",

"@{s:growth}(fun @s(@s.x) =
  `(if (= @s.x 0) @s.unit (@s.op @s.by (@s (- @s.x 1))))`) @{count}",

"@{s:series}let fun loop @s.x @s.acc =
  if @s.x = 0 then @s.acc else `(loop (- @s.x 1) (@s.op @s.acc @s.term))`
in
  loop @{count} @s.unit
end",

"@{g:binary}let
  fun @g @g.x @g.y = `@g.body`
  val @g.partly = @g @g.a
in
  @g.partly @g.b@{| + @g.partly @{1..5}}
end",

"@{g:binary}(fn @g.x => fn @g.y => `@g.body`) @{@g.a|(@g.a + @{1..4})} @{@g.b|(@g.b + 2)}",
"@{g:step}let twice = fn f => fn x => f (f x) in
  twice (fn @g.x => `@g.body`) @g.a
end",

"@{f:step}@{g:step}let
  fun compose f g = fn x => f (g x)
  val @f = fn @f.x => `@f.body`
in
  compose @f (fn @g.x => `@g.body`) @g.a
end",

"@{g:step}let @g.x = @{@g.a|@{Sum}} in
  let @g.x = `@g.body` in @g.x @{+|*} @{2..5} end + @g.x
end",

"@{g:binary}let
  val @g.x = @g.a
  fun @g @g.y = `@g.body`
  val @g.x = @g.b
in
  @g @g.x
end",

"@{g:binary}let (@g.x, @g.y) = (@g.a@{| + @{1..4}}, @g.b@{| + 2}) in
  `@g.body`
end",

"let
  fun divMod a b = (a / b, a - a / b * b)
  val (quotient, rest) = divMod @{11..49} @{3..9}
in
  quotient @{+|*} rest
end",

"@{t:test}let fun @t @t.x = `@t.body` in
  if @t @t.a then @t.yes else @t.no
end",

"let fun @{f=between|inRange} low high n = low <= n && n <= high in
  @f @{2..5} @{10..15} @{0..18}
end",

"let @{x=day|weekday} = @{2..5} + @{1..2} in
  if @x = 6 || @x = 7 then @{15|20|25} else @{8..12}
end",

"let fun @{f=concession|paysLess} @{x=age|years} = @x < @{12|16|18} || @x > @{60|65} in
  if @f @{5..80} then @{3..6} else @{8..14}
end",

"let name @{x=side|edge} = @{2..5} + @{1..4} in
  @x * @x@{| * @x| + @x}
end",

"let fun abs n = if n < 0 then ~n else n in
  abs (@{2..9} - @{5..15})
end",

"let fun gcd a b =
  if a = b then a else if a < b then gcd a (b - a) else gcd (a - b) b
in
  gcd @{6 4|9 6|8 4|12 8|10 4|6 3|15 10|9 3|4 6|10 15|14 21|12 18|20 15|5 10}
end",

"@{s:series}@{c:choice}let
  fun @s @s.x = `(if (= @s.x 0) @s.unit (@s.op @s.term (@s (- @s.x 1))))`
  val @c = fn @c.x => `(if @c.test @c.yes @c.no)`
  val (first, second) = (@s @{count}, @c @c.a)
in
  if first < @{3..30} && (second = 0 || first < second) then first else second
end",
];

#[rustfmt::skip]
const STUCK: &[&str] = &[
"(@{Sum}) @{+|*} (@{Test})",
"if @{Sum} then @{1..9} else @{10..20}",
"@{r:ratio}let fun @r @r.x @r.y = `@r.body` in
  @r @r.a @{0|(@r.b - @r.b)}
end",

"@{t:test}let @t = fn @t.x => `@t.body` in
  @t.no + @t @{@t.a|(@t.a + 1)}
end",

"@{g:binary}let fun @g @g.x @g.y = `@g.body` in
  @g @{@g.a|(@g.a + 2)} + @g.b
end",

"@{f:unary}let @f = fn @f.x => `@f.body` in
  @f @f.a @{2..9}
end",

"@{f:unary}let @f.x = @f.a in `@f.body` end + @f.x",
"@{s:growth}let @s = fn @s.x =>
  `(if (= @s.x 0) @s.unit (@s.op @s.by (@s (- @s.x 1))))`
in
  @s @{1..5}
end",

"let fun @{f=harmonic|sumOfShares} @{x=n|k} = if @x < 0 then 0 else @{12|24|60|120} / @x + @f (@x - 1) in
  @f @{count}
end",

"@{g:binary}let (@g.x, @g.y) = (@g.a + 1, @g.b, @{Sum}) in `@g.body` end",
];

#[rustfmt::skip]
const COMBINED: &[&str] = &[
"let
  val one =
    @{Any}
  val other =
    @{Any}
in
  @{one + other|(one, other)|if one < other then other else one}
end",
];

#[rustfmt::skip]
const COMBINED_WITH_STUCK: &[&str] = &[
"let result =
  @{Any}
in
  @{if result then 1 else 0|100 / (result - result)|result @{2..9}}
end",
];

#[rustfmt::skip]
const PARTS: &[(&str, &[&str])] = &[
("Sum", &[
"@{2..9} @{+|*} @{2..9}",
"@{10..20} - @{1..9}",
"@{12|24|36|48} / @{2|3|4|6}",
]),
("Sums", &[
"(@{2..9} + @{2..9}) * @{2..9}",
"(@{2..9} + @{2..9}) * (@{10..15} - @{2..8})",
"@{2..9} * @{2..9} + @{2..9} * (@{10..15} - @{2..8})",
"@{Sum}",
]),
("Test", &[
"@{Sum} @{<|>} @{5..30}",
"@{1..9} < @{1..9}",
"@{1..3} + 2 = @{3..5}",
]),
];
