//! Lists the templates from which SMALL's exercises are generated. A template is a program with holes, in the notation
//! that `lesson/exercise/template.rs` describes.

use crate::lang::{ExerciseTemplates, FormulaNotation, TemplateGroup};
use crate::machine::Outcome;

pub static TEMPLATES: ExerciseTemplates = ExerciseTemplates {
    notation: FormulaNotation::Algol,
    usual_steps: 35..=140,
    setting_comment: None,
    groups: &[TemplateGroup(Outcome::Value, VALUES), TemplateGroup(Outcome::Error, ERRORS)],
    with_environments: &[],
    on_request: &[TemplateGroup(Outcome::Value, COMBINED), TemplateGroup(Outcome::Error, COMBINED_WITH_ERROR)],
    hole_fillers: PARTS,
};

#[rustfmt::skip]
const VALUES: &[&str] = &[
"program output @{@{2..999}|@{2..9} @{+|*} @{2..9}|@{2..9} < @{2..9}|not @{true|false}}",
"// input: @{2..999}
program output read",

"program if @{true|false|@{1..9} < @{1..9}} then output @{1..9} else output @{10..20}",
"@{f:unary}program begin
  @{const|var} @f.x = @f.a;
  output `@{@f.body|@f.body|@f.x}`
end",

"@{g:binary}// input: @g.a
program begin
  var @g.x = read;
  const @g.y = @g.b;
  output `@g.body`
end",

"@{s:growth}program begin
  var @s.acc = @s.unit;
  @s.acc := @s.acc @s.op @s.by;
  output @s.acc
end",

"@{c:choice}// input: @c.a
program begin
  const @c.x = read;
  if `@c.test` then output `@c.yes` else output `@c.no`
end",

"@{t:test}program begin
  const @t.flag = @{true|false};
  output (if @{not |}@t.flag then @t.yes else @t.no)
end",

"program begin
  var @{x=fuel|stock|left|lives} = @{5..40};
  while @x >= @{k=2..12} do
    @x := @x - @k;
  output @x
end",

"@{s:series}// input: @{count}
program begin
  var @s.x = read;
  var @s.acc = @s.unit;
  while @s.x > 0 do
    (@s.acc := `(@s.op @s.acc @s.term)`; @s.x := @s.x - 1);
  output @s.acc
end",

"@{f:unary}program begin
  fun @f(@f.x); `@f.body`;
  output @f(@f.a)
end",

"@{f:unary}program begin
  proc show(@f.x); output `@f.body`;
  show(@f.a)
end",

"@{g:step}program begin
  var @{v=a|total|score} = @g.a;
  proc @g(@g.x); @g.x := `@g.body`;
  @g(@v);
  output @v
end",

"@{g:binary}program begin
  const @g.x = @g.a;
  fun @g(@g.y); `@g.body`;
  const @g.x = @g.b;
  output @g(@g.x)
end",

"@{g:step}program begin
  var @g.x = @g.a;
  begin
    var @g.x = `@g.body`;
    output @g.x
  end;
  output @g.x
end",

"@{s:series}program begin
  rec fun @s(@s.x);
    `(if (= @s.x 0) @s.unit (@s.op @s.term (@s (- @s.x 1))))`;
  output @s(@{count})
end",

"program begin
  rec proc @{p=countDown|descend}(@{x=n|k|floor});
    if @x > 0 then (output @x; @p(@x - @{1..9}));
  @p(@{2..20})
end",

"program begin
  var low = @{1..9};
  var high = @{10..20};
  (if low @{<|>} high then low else high) := @{0..9};
  output low + high
end",

"@{t:test}// input: @t.a
program begin
  fun @t(@t.x); `@t.body`;
  if not @t(read) then output @t.no else output @t.yes
end",

"@{f:step}// input: @{count}
program begin
  var left = read;
  const start = @f.a;
  var total = start;
  fun @f(@f.x); `@f.body`;
  proc add(amount); total := total + amount;
  while not (left = 0) do
    (add(@f(left)); left := left - 1);
  output total
end",
];

#[rustfmt::skip]
const ERRORS: &[&str] = &[
"program output @{2..30} / @{0|(@{k=2..9} - @k)}",
"program if @{1..9} then output @{1..9}",
"@{r:ratio}// input: 0
program begin
  const @r.x = @r.a;
  var @r.y = read;
  output `@r.body`
end",

"@{s:growth}program begin
  const @s.acc = @s.unit;
  @s.acc := @s.acc @s.op @s.by;
  output @s.acc
end",

"@{g:step}program begin
  proc @g(@g.x); @g.x := `@g.body`;
  @g(@g.a)
end",

"@{s:growth}program begin
  fun @s(@s.x);
    `(if (= @s.x 0) @s.unit (@s.op @s.by (@s (- @s.x 1))))`;
  output @s(@{1..5})
end",

"@{g:binary}// input: @g.a
program begin
  var @g.x = read;
  var @g.y = read;
  output `@g.body`
end",

"@{f:unary}program
  begin
    var @f.x = @f.a;
    output `@f.body`
  end;
  output @f.x",

"@{t:test}program begin
  fun @t(@t.x); `@t.body`;
  output @t.no + @t(@t.a)
end",

"program begin
  var @{x=n|k} = @{count};
  while @x >= 0 do
    (output @{12|24|60|120} / @x; @x := @x - 1)
end",
];

#[rustfmt::skip]
const COMBINED: &[&str] = &[
"@{c:choice}// input: @{count}
program begin
  @{Declarations};
  while left > 0 do
    (show(@c(start + left)); left := left - 1)
end",
];

#[rustfmt::skip]
const COMBINED_WITH_ERROR: &[&str] = &[
"@{c:choice}// input: @{count}
program begin
  @{Declarations};
  while left >= 0 do
    (show(@c(start / left)); left := left - 1)
end",
];

#[rustfmt::skip]
const PARTS: &[(&str, &[&str])] = &[
("Declarations", &[
"var left = read;
const start = @c.a;
fun @c(@c.x); `(if @c.test @c.yes @c.no)`;
proc show(amount); if not (amount < 0) then output amount",
]),
];
