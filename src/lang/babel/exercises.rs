//! Lists the templates for Mini Babel-17's exercises. A template is a program with holes, which the generator fills.

use crate::lang::{ExerciseTemplates, FormulaNotation, TemplateGroup};
use crate::machine::Outcome;

pub static TEMPLATES: ExerciseTemplates = ExerciseTemplates {
    notation: FormulaNotation::CurriedWithBlocks,
    usual_steps: 22..=75,
    setting_comment: None,
    groups: &[TemplateGroup(Outcome::Value, VALUES), TemplateGroup(Outcome::Error, ERRORS)],
    with_environments: &[],
    on_request: &[TemplateGroup(Outcome::Value, COMBINED), TemplateGroup(Outcome::Error, COMBINED_WITH_ERROR)],
    hole_fillers: PARTS,
};

#[rustfmt::skip]
const VALUES: &[&str] = &[
"@{Sums}",
"@{f:unary}val @f.x = @f.a
`@f.body`",

"@{g:binary}val @g.x = @g.a
val @g.y = @g.b
`@g.body`",

"@{s:growth}val @s.acc = @s.unit
@s.acc = @s.acc @s.op @s.by
@{yield @s.acc\n@s.acc = @s.acc @s.op @s.by\n|}@s.acc",

"@{s:series}val @s.acc = @s.unit
val @s.x = 1
while @s.x <= @{count} do
  @s.acc = `(@s.op @s.acc @s.term)`
  @s.x = @s.x + 1
end
@s.acc",

"@{s:growth}val @s.acc = @s.unit
val @s.x = @{count}
while @s.x > 0 do
  @s.acc = @s.acc @s.op @s.by
  @s.x = @s.x - 1
end
@s.acc",

"val @{x=fuel|stock|left|lives} = @{5..40}
while @x >= @{k=2..12} do
  @x = @x - @k
  yield @x
end",

"val @{acc=total|sum} = 0
for @{x=price|mark|step} in @{Numbers} do
  @acc = @acc + @x
@{end\n@acc|  yield @acc\nend}",

"@{g:step}for @g.x in @{Numbers} do
  `@g.body`
end",

"val @{best=best|highest} = 0
for @{x=mark|score} in @{Numbers} do
  if @x > @best then @best = @x end
end
@best",

"@{c:choice}val @c.x = @c.a
if `@c.test` then `@c.yes` else `@c.no` end",

"@{f:unary}val @f = @f.x => `@f.body`
@f @f.a",

"@{f:step}@{g:step}val @f = @f.x => `@f.body`
val @g = @g.x => `@g.body`
@{@f (@g @g.a)|[@f @f.a, @g @g.a]}",

"@{g:binary}val @g = @g.x => @g.y => `@g.body`
val @g.partly = @g @g.a
@g.partly @g.b",

"@{g:binary}val @g.x = @g.a
val @g = @g.y => `@g.body`
@g.x = @g.x + @{1..9}
[@g @g.b, @g.x]",

"@{g:step}val @g.x = @g.a
begin
  @{val |}@g.x = `@g.body`
  yield @g.x
end
yield @g.x",

"@{g:binary}val @g.x = @g.a
val @g = begin
  val @g.y = @g.b
  @g.x = @g.x + @{1..4}
  `@g.body`
end
[@g.x, @g]",

"@{s:series}val @s = limit => begin
  val @s.acc = @s.unit
  val @s.x = 0
  while @s.x < limit do
    @s.x = @s.x + 1
    @s.acc = `(@s.op @s.acc @s.term)`
  end
  @s.acc
end
@s @{count}",

"val a = @{13..36}
val b = @{2..12}
while a != b do
  if a > b then a = a - b else b = b - a end
end
a",

"@{c:choice}val @c = @c.x => `(if @c.test @c.yes @c.no)`
val total = 0
for @c.x in [@c.a, @c.a + @{3..15}] do
  total = total + @c @c.x
end
total",
];

#[rustfmt::skip]
const ERRORS: &[&str] = &[
"@{Sums} / (@{k=2..9} - @k)",
"@{r:ratio}val @r.x = @r.a
val @r.y = @{0|@r.b - @r.b}
`@r.body`",

"val @{acc=total|sum} = @{0..9}
val add = @{x=n|amount} => begin @acc = @acc + @x; @acc end
add @{2..20}",

"@{g:step}val @g.x = @g.a
@{2..9} * begin @g.x = `@g.body`; @g.x end",

"@{f:unary}begin
  val @f.x = @f.a
  yield `@f.body`
end
yield @f.x",

"@{s:growth}val @s.x = @{1..5}
while @s.x > 0 do
  @s.acc = @s.acc @s.op @s.by
  @s.x = @s.x - 1
end",

"val @{x=n|left} = @{1..9}
while @x do
  @x = @x - 1
end",

"@{t:test}val @t = @t.x => `@t.body`
@t.no + @t @t.a",

"val @{acc=total|sum} = 0
val @{x=n|k} = @{count}
while @x >= 0 do
  @acc = @acc + @{12|24|60|120} / @x
  @x = @x - 1
end
@acc",

"@{r:ratio}for @r.y in [@r.b, 0] do
  @r.a / @r.y
end",
];

#[rustfmt::skip]
const COMBINED: &[&str] = &[
"begin
  @{Any}
end
begin
  @{Any}
end",
];

#[rustfmt::skip]
const COMBINED_WITH_ERROR: &[&str] = &[
"val result = begin
  @{Any}
end
@{100 / (result - result)|if result then 1 else 0 end|1 + begin result = 0; result end}",
];

#[rustfmt::skip]
const PARTS: &[(&str, &[&str])] = &[
("Sums", &[
"@{2..9} * @{2..9}",
"(@{2..9} + @{2..9}) * @{2..9}",
"(@{2..9} + @{2..9}) * (@{10..15} - @{2..8})",
]),
("Numbers", &[
"[@{1..9}, @{2..15}]",
"[@{1..9}, @{2..15}, @{1..12}]",
"[@{1..9}, @{2..15}, @{1..12}, @{5..20}]",
]),
];
