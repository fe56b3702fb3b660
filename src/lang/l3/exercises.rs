//! Lists the templates for exercises in L2 to L4. A template is a program with holes, which the generator fills.

use crate::lang::{ExerciseTemplates, FormulaNotation, TemplateGroup};
use crate::machine::Outcome;

pub static TEMPLATES: ExerciseTemplates = ExerciseTemplates {
    notation: FormulaNotation::Scheme,
    usual_steps: 8..=24,
    setting_comment: Some(("; ", "")),
    groups: &[
        TemplateGroup(Outcome::Value, WITH_LAMBDAS),
        TemplateGroup(Outcome::Error, UNBOUND),
        TemplateGroup(Outcome::Stuck, MISAPPLIED),
        TemplateGroup(Outcome::Value, WITH_LET_AND_LISTS),
        TemplateGroup(Outcome::Error, OUT_OF_SCOPE),
        TemplateGroup(Outcome::Stuck, PAST_THE_END),
    ],
    with_environments: &[TemplateGroup(Outcome::Value, WITH_BOXES), TemplateGroup(Outcome::Error, SETTING_UNBOUND)],
    on_request: &[
        TemplateGroup(Outcome::Value, COMBINED),
        TemplateGroup(Outcome::Error, COMBINED_WITH_ERROR),
        TemplateGroup(Outcome::Stuck, COMBINED_WITH_STUCK),
    ],
    hole_fillers: PARTS,
};

/// The templates for L2, which has no `let` and no lists.
pub static L2_TEMPLATES: ExerciseTemplates = ExerciseTemplates {
    groups: &[
        TemplateGroup(Outcome::Value, WITH_LAMBDAS),
        TemplateGroup(Outcome::Error, UNBOUND),
        TemplateGroup(Outcome::Stuck, MISAPPLIED),
    ],
    with_environments: &[],
    on_request: &[],
    usual_steps: 8..=24,
    ..TEMPLATES
};

#[rustfmt::skip]
const WITH_LAMBDAS: &[&str] = &[
"@{Sums}",
"(if (< @{Sum} @{5..30}) @{Sum} @{Sum})",
"@{f:unary}((lambda (@f.x) @f.body) @{@f.a|(+ @f.a @{1..5})})",
"@{f:unary}(define @f (lambda (@f.x) @f.body))
(@f @{@f.a|(+ @f.a @{1..5})})",

"@{g:binary}(define @g
  (lambda (@g.x @g.y) @g.body))
(@g @{@g.a|(+ @g.a 2)} @{@g.b|(* @g.b 2)})",

"@{f:step}@{g:step}(define @f (lambda (@f.x) @f.body))
(define @g (lambda (@g.x) @g.body))
@{(@f (@g @g.a))|(+ (@f @f.a) (@g @g.a))}",

"@{c:choice}(define @c
  (lambda (@c.x)
    (if @c.test @c.yes @c.no)))
@{(@c @c.a)|(+ (@c @c.a) (@c (+ @c.a @{1..9})))}",

"@{s:series}(define @s
  (lambda (@s.x)
    (if (= @s.x 0)
        @s.unit
        (@s.op @s.term (@s (- @s.x 1))))))
(@s @{count})",

"@{s:growth}(define @s
  (lambda (@s.x @s.acc)
    (if (= @s.x 0)
        @s.acc
        (@s (- @s.x 1) (@s.op @s.acc @s.by)))))
(@s @{count} @s.unit)",

"@{g:binary}(define @g
  (lambda (@g.x)
    (lambda (@g.y) @g.body)))
(define @g.partly (@g @g.a))
(@g.partly @g.b)",

"@{g:step}(define twice
  (lambda (f) (lambda (x) (f (f x)))))
((twice (lambda (@g.x) @g.body)) @g.a)",

"@{g:binary}(define @g.x @g.a)
(define @g (lambda (@g.y) @g.body))
((lambda (@g.x) (@g @g.x)) @g.b)",

"@{t:test}(define @t (lambda (@t.x) @t.body))
(if (@t @t.a) @t.yes @t.no)",
];

#[rustfmt::skip]
const UNBOUND: &[&str] = &[
"@{g:binary}((lambda (@g.x) @g.body) @g.a)",
"@{f:unary}(define @f (lambda (@f.x) @f.body))
(+ (@f @f.a) @f.x)",

"@{g:binary}(define @g (lambda (@g.y) @g.body))
((lambda (@g.x) (@g (+ @g.x 1))) @g.a)",

"@{f:step}@{g:step}(define @f (lambda (@f.x) @f.body))
(define result (+ (@f @f.a) (@g @g.a)))
(define @g (lambda (@g.x) @g.body))
result",

"@{s:series}(define @s
  (lambda (@s.x)
    (if (= @s.x 0)
        @s.acc
        (@s.op @s.term (@s (- @s.x 1))))))
(@s @{count})",
];

#[rustfmt::skip]
const MISAPPLIED: &[&str] = &[
"(@{+|*} @{Sum} (< @{1..9} @{1..9}))",
"@{g:binary}(define @g
  (lambda (@g.x @g.y) @g.body))
(@g (+ @g.a @{1..4}))",

"@{g:binary}(define @g
  (lambda (@g.x)
    (lambda (@g.y) @g.body)))
@{(@g @g.a @g.b)|(+ (@g @g.a) @g.b)}",

"@{f:unary}(define @f (lambda (@f.x) @f.body))
((@f @{@f.a|(+ @f.a 2)}))",

"@{t:test}(define @t (lambda (@t.x) @t.body))
(+ @t.no (@t (+ @t.a 1)))",

"@{s:series}(define @s
  (lambda (@s.x)
    (if (= @s.x 0)
        #f
        (@s.op @s.term (@s (- @s.x 1))))))
(@s @{count})",
];

#[rustfmt::skip]
const WITH_LET_AND_LISTS: &[&str] = &[
"@{g:binary}(let ((@g.x @{@g.a|(+ @g.a @{1..4})})
      (@g.y @g.b))
  @g.body)",

"@{g:step}(let ((@g.x @{@g.a|@{Sum}}))
  (+ (let ((@g.x @g.body)) (* @g.x @{2..5}))
     @g.x))",

"@{g:binary}(let ((@g.x @g.a))
  (let ((@g (lambda (@g.y) @g.body))
        (@g.x @g.b))
    (@g @g.x)))",

"(define @{f=sum|total}
  (lambda (@{xs=numbers|items})
    (if (pair? @xs)
        (+ (car @xs) (@f (cdr @xs)))
        0)))
(@f @{Numbers})",

"(define @{f=length|size}
  (lambda (@{xs=items|things})
    (if (pair? @xs)
        (+ 1 (@f (cdr @xs)))
        0)))
(@f '@{(red green)|(do re mi)|(north south)|(tea milk)|(salt pepper)|(cat dog)})",

"@{g:step}(define map
  (lambda (f items)
    (if (pair? items)
        (cons (f (car items)) (map f (cdr items)))
        '())))
(map (lambda (@g.x) @g.body) @{Numbers})",

"@{g:binary}(define @g
  (lambda (both)
    (let ((@g.x (car both))
          (@g.y (cdr both)))
      @g.body)))
(@g (cons @g.a @g.b))",

"(define swap
  (lambda (@{p=pair|both}) (cons (cdr @p) (car @p))))
(swap (cons @{Sum} @{Sum}))",
];

#[rustfmt::skip]
const OUT_OF_SCOPE: &[&str] = &[
"@{g:binary}(let ((@g.x (+ @g.a @{1..4}))
      (@g.y (* @g.x 2)))
  @g.body)",

"@{s:growth}(let ((@s
       (lambda (@s.x)
         (if (= @s.x 0) @s.unit (@s.op @s.by (@s (- @s.x 1)))))))
  (@s @{1..5}))",
];

#[rustfmt::skip]
const PAST_THE_END: &[&str] = &[
"(define @{f=sum|total}
  (lambda (@{xs=numbers|items})
    (+ (car @xs) (@f (cdr @xs)))))
(@f @{Numbers})",

"(let ((@{xs=numbers|marks} @{Numbers}))
  (+ (car @xs) (cdr @xs)))",
];

#[rustfmt::skip]
const WITH_BOXES: &[&str] = &[
"@{s:growth}(define @s.acc @s.unit)
(set! @s.acc (@s.op @s.acc @s.by))
@s.acc",

"(define makeCounter
  (lambda (count)
    (lambda ()
      (set! count (+ count @{1..5}))
      count)))
(define @{c=tick|visits|clicks} (makeCounter @{0..20}))
@{(@c)|(+ (@c) (@c))}",

"(let ((balance @{5..20}0))
  (let ((@{f=withdraw|spend} (lambda (amount) (set! balance (- balance amount)))))
    (@f @{5..45})
    balance))",

"@{g:step}(define @{v=score|level} @g.a)
(define @g
  (lambda (@g.x) (set! @g.x @g.body) @g.x))
(+ (@g @v) @v)",

"@{s:series}(letrec ((@s
          (lambda (@s.x)
            (if (= @s.x 0)
                @s.unit
                (@s.op @s.term (@s (- @s.x 1)))))))
  (@s @{count}))",

"(letrec ((even? (lambda (n) (if (= n 0) #t (odd? (- n 1)))))
         (odd? (lambda (n) (if (= n 0) #f (even? (- n 1))))))
  (@{even?|odd?} @{count}))",

"@{s:series}(let ((@s.acc @s.unit))
  (letrec ((loop
            (lambda (@s.x)
              (set! @s.acc (@s.op @s.acc @s.term))
              (if (= @s.x 1) @s.acc (loop (- @s.x 1))))))
    (loop @{count})))",
];

#[rustfmt::skip]
const SETTING_UNBOUND: &[&str] = &[
"@{s:growth}(define grow
  (lambda (@s.x) (set! @s.acc (* @s.x @s.by))))
(grow (+ @{1..5} @{1..5}))",
];

#[rustfmt::skip]
const COMBINED: &[&str] = &[
"@{Recursion}
(@s @{count})",

"@{c:choice}(let ((@c.x (+ @c.a @{1..3})))
  (if @c.test @c.yes @c.no))",
];

#[rustfmt::skip]
const COMBINED_WITH_ERROR: &[&str] = &[
"@{Recursion}
(+ (@s @{count}) rest)",

"@{c:choice}(+ (let ((@c.x (+ @c.a @{1..3})))
     (if @c.test @c.yes @c.no))
   @c.x)",
];

#[rustfmt::skip]
const COMBINED_WITH_STUCK: &[&str] = &[
"@{Recursion}
((@s @{count}) @{2..9})",

"@{c:choice}(car (let ((@c.x (+ @c.a @{1..3})))
       (if @c.test @c.yes @c.no)))",

"@{f:unary}(define @f (lambda (@f.x) @f.body))
(let ((@f.result (@f @f.a)))
  (@f.result @{2..9}))",
];

#[rustfmt::skip]
const PARTS: &[(&str, &[&str])] = &[
("Recursion", &[
"@{s:series}(define @s
  (lambda (@s.x)
    (if (= @s.x 0)
        @s.unit
        (let ((rest (@s (- @s.x 1))))
          (@s.op @s.term rest)))))",
]),
("Sum", &[
"(@{+|*} @{2..9} @{2..9})",
"(- @{10..20} @{1..9})",
]),
("Sums", &[
"(@{+|*} @{2..9} @{Sum})",
"(@{+|*|<} @{Sum} @{Sum})",
"@{Sum}",
]),
("Numbers", &[
"'(@{1..9} @{2..15})",
"'(@{1..9} @{2..15} @{1..12})",
]),
];
