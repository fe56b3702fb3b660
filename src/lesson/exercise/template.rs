//! Fills the holes of an exercise's template, which is a program in which `@` marks each hole.
//!
//! | Hole | Becomes |
//! | --- | --- |
//! | `@{2..9}` | A number |
//! | `@{count}` | How often to recur or loop, which grows with the steps that are wanted |
//! | `@{a\|b}` | One of the choices, which may have holes too |
//! | `@{Part}` | One of the language's parts of that name |
//! | `@{Any}` | Any template of the language's first group |
//! | `@{x=…}` | What `@{…}` becomes, and `@x` is that from here on |
//! | `@{f:kind}` | Nothing, but from here on `@f` names a computation of that kind, and `@f.body` is its field `body` |

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::computations::COMPUTATIONS;
use super::formula::translate_formulas;
use super::random::SeededRandom;
use crate::lang::ExerciseTemplates;

pub struct TemplateFiller<'a> {
    templates: &'a ExerciseTemplates,
    random: &'a mut SeededRandom,
    iterations: RangeInclusive<u64>,
    bound: HashMap<String, String>,
    /// The computations' unfilled fields. Each is filled on first use, so that every choice made shows in the program.
    fields: HashMap<String, &'static str>,
    /// The name of the computation whose field is being filled. A field sees only that computation's other fields.
    computation: Option<String>,
    /// The computations chosen so far, since no program may have the same one twice.
    computations_used: Vec<&'static str>,
}

impl<'a> TemplateFiller<'a> {
    /// Fills a template to make a program. Returns `None` if the template or a computation is malformed.
    pub fn fill_program(
        template: &str,
        templates: &'a ExerciseTemplates,
        random: &'a mut SeededRandom,
        iterations: RangeInclusive<u64>,
    ) -> Option<String> {
        let mut filler = Self {
            templates,
            random,
            iterations,
            bound: HashMap::new(),
            fields: HashMap::new(),
            computation: None,
            computations_used: Vec::new(),
        };
        translate_formulas(templates.notation, filler.fill_text(template)?.trim_start())
    }

    fn fill_text(&mut self, template: &str) -> Option<String> {
        let mut text = String::new();
        let mut rest = template;
        while let Some((before, after)) = rest.split_once('@') {
            text += before;
            let (filled, length) = match after.strip_prefix('{') {
                Some(inside) => {
                    let length = offsets_outside_braces(inside, '}').next()?;
                    (self.fill_hole(&inside[..length])?, length + 2)
                }
                None => {
                    let name = &after[..after.find(|c: char| !c.is_alphanumeric() && c != '.').unwrap_or(after.len())];
                    (self.value_of(name)?, name.len())
                }
            };
            // A part's later lines are indented to line up with its first.
            let column = text.rsplit('\n').next()?.len();
            text += &filled.replace('\n', &format!("\n{}", " ".repeat(column)));
            rest = &after[length..];
        }
        Some(text + rest)
    }

    fn fill_hole(&mut self, hole: &str) -> Option<String> {
        let is_a_name = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric());
        if let Some((name, rest)) = hole.split_once('=').filter(|(name, _)| is_a_name(name)) {
            let filled = self.fill_hole(rest)?;
            self.fields.remove(name);
            self.bound.insert(name.to_owned(), filled.clone());
            return Some(filled);
        }
        if let Some((name, kind)) = hole.split_once(':').filter(|(name, kind)| is_a_name(name) && is_a_name(kind)) {
            self.bind_computation(name, kind)?;
            return Some(String::new());
        }
        if let Some((Ok(least), Ok(most))) = hole.split_once("..").map(|(least, most)| (least.parse(), most.parse())) {
            return Some(self.random.between(least, most).to_string());
        }
        if hole == "count" {
            // Small counts are made likelier, since one iteration of some templates takes many steps.
            let most = self.random.between(*self.iterations.start() + 1, *self.iterations.end());
            return Some(self.random.between(*self.iterations.start(), most).to_string());
        }
        let choices = match self.templates.hole_fillers.iter().find(|(name, _)| *name == hole) {
            Some((_, parts)) => parts.to_vec(),
            None if hole == "Any" => self.templates.groups.first()?.1.to_vec(),
            None => {
                let ends: Vec<_> = offsets_outside_braces(hole, '|').chain([hole.len()]).collect();
                let starts = [0].into_iter().chain(ends.iter().map(|end| end + 1));
                starts.zip(&ends).map(|(start, &end)| &hole[start..end]).collect()
            }
        };
        let choice = *self.random.pick(&choices)?;
        self.fill_text(choice)
    }

    fn bind_computation(&mut self, name: &str, kind: &str) -> Option<()> {
        let (_, computations) = COMPUTATIONS.iter().find(|(known, _)| *known == kind)?;
        let unused: Vec<_> =
            computations.iter().copied().filter(|computation| !self.computations_used.contains(computation)).collect();
        let computation = *self.random.pick(&unused)?;
        self.computations_used.push(computation);
        for (field, hole) in computation.split("; ").filter_map(|field| field.split_once('=')) {
            let key = if field == "name" { name.to_owned() } else { format!("{name}.{field}") };
            self.bound.remove(&key);
            self.fields.insert(key, hole);
        }
        Some(())
    }

    fn value_of(&mut self, name: &str) -> Option<String> {
        let key =
            self.computation.as_ref().map_or_else(|| name.to_owned(), |computation| format!("{computation}.{name}"));
        if let Some(hole) = self.fields.remove(&key) {
            let outer = self.computation.replace(key.split('.').next()?.to_owned());
            let value = self.fill_hole(hole)?;
            self.computation = outer;
            self.bound.insert(key.clone(), value);
        }
        self.bound.get(&key).cloned()
    }
}

/// Yields each offset at which a text has `sign` outside any braces of its own.
fn offsets_outside_braces(text: &str, sign: char) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    text.char_indices().filter_map(move |(at, c)| {
        let is_a_match = c == sign && depth == 0;
        depth += i32::from(c == '{') - i32::from(c == '}');
        is_a_match.then_some(at)
    })
}
