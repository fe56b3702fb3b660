//! Fills the holes of a shape.
//!
//! | Hole | Becomes |
//! | --- | --- |
//! | `@{2..9}` | A number |
//! | `@{count}` | How often to recur or loop, which grows with the steps that are wanted |
//! | `@{a\|b}` | One of the choices, which may have holes too |
//! | `@{Part}` | One of the language's parts of that name |
//! | `@{Any}` | Any shape of the language's first group |
//! | `@{x=…}` | What `@{…}` becomes, and `@x` is that from here on |
//! | `@{f:kind}` | Nothing, but `@f` is from here on the name of an idea of that kind, and `@f.body` its field `body` |

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::dice::Dice;
use super::formula::written_in;
use super::ideas::IDEAS;
use crate::lang::ExerciseTemplates;

pub struct Filling<'a> {
    shapes: &'a ExerciseTemplates,
    dice: &'a mut Dice,
    turns: RangeInclusive<u64>,
    bound: HashMap<String, String>,
    /// An idea's field is filled when it is first used, so that every choice that is made shows in the program.
    fields: HashMap<String, &'static str>,
    /// Inside a field, the name of its idea. Its fields see each other, and nothing of the shape.
    idea: Option<String>,
    /// No program has an idea twice.
    ideas_used: Vec<&'static str>,
}

impl<'a> Filling<'a> {
    /// `None` if the shape or an idea is miswritten.
    pub fn program(
        shape: &str,
        shapes: &'a ExerciseTemplates,
        dice: &'a mut Dice,
        turns: RangeInclusive<u64>,
    ) -> Option<String> {
        let mut filling = Self {
            shapes,
            dice,
            turns,
            bound: HashMap::new(),
            fields: HashMap::new(),
            idea: None,
            ideas_used: Vec::new(),
        };
        written_in(shapes.notation, filling.text(shape)?.trim_start())
    }

    fn text(&mut self, template: &str) -> Option<String> {
        let mut text = String::new();
        let mut rest = template;
        while let Some((before, after)) = rest.split_once('@') {
            text += before;
            let (filled, length) = match after.strip_prefix('{') {
                Some(inside) => {
                    let length = outside_braces(inside, '}').next()?;
                    (self.hole(&inside[..length])?, length + 2)
                }
                None => {
                    let name = &after[..after.find(|c: char| !c.is_alphanumeric() && c != '.').unwrap_or(after.len())];
                    (self.value_of(name)?, name.len())
                }
            };
            // A part's later lines keep in line with its first.
            let column = text.rsplit('\n').next()?.len();
            text += &filled.replace('\n', &format!("\n{}", " ".repeat(column)));
            rest = &after[length..];
        }
        Some(text + rest)
    }

    fn hole(&mut self, hole: &str) -> Option<String> {
        let is_a_name = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric());
        if let Some((name, rest)) = hole.split_once('=').filter(|(name, _)| is_a_name(name)) {
            let filled = self.hole(rest)?;
            self.fields.remove(name);
            self.bound.insert(name.to_owned(), filled.clone());
            return Some(filled);
        }
        if let Some((name, kind)) = hole.split_once(':').filter(|(name, kind)| is_a_name(name) && is_a_name(kind)) {
            self.take_up_an_idea(name, kind)?;
            return Some(String::new());
        }
        if let Some((Ok(least), Ok(most))) = hole.split_once("..").map(|(least, most)| (least.parse(), most.parse())) {
            return Some(self.dice.between(least, most).to_string());
        }
        if hole == "count" {
            // Small counts are the likelier, since a turn of some shapes is long.
            let most = self.dice.between(*self.turns.start() + 1, *self.turns.end());
            return Some(self.dice.between(*self.turns.start(), most).to_string());
        }
        let choices = match self.shapes.hole_fillers.iter().find(|(name, _)| *name == hole) {
            Some((_, parts)) => parts.to_vec(),
            None if hole == "Any" => self.shapes.groups.first()?.1.to_vec(),
            None => {
                let ends: Vec<_> = outside_braces(hole, '|').chain([hole.len()]).collect();
                let starts = [0].into_iter().chain(ends.iter().map(|end| end + 1));
                starts.zip(&ends).map(|(start, &end)| &hole[start..end]).collect()
            }
        };
        let choice = *self.dice.pick(&choices)?;
        self.text(choice)
    }

    fn take_up_an_idea(&mut self, name: &str, kind: &str) -> Option<()> {
        let (_, ideas) = IDEAS.iter().find(|(known, _)| *known == kind)?;
        let unused: Vec<_> = ideas.iter().copied().filter(|idea| !self.ideas_used.contains(idea)).collect();
        let idea = *self.dice.pick(&unused)?;
        self.ideas_used.push(idea);
        for (field, hole) in idea.split("; ").filter_map(|field| field.split_once('=')) {
            let key = if field == "name" { name.to_owned() } else { format!("{name}.{field}") };
            self.bound.remove(&key);
            self.fields.insert(key, hole);
        }
        Some(())
    }

    fn value_of(&mut self, name: &str) -> Option<String> {
        let key = self.idea.as_ref().map_or_else(|| name.to_owned(), |idea| format!("{idea}.{name}"));
        if let Some(hole) = self.fields.remove(&key) {
            let outer = self.idea.replace(key.split('.').next()?.to_owned());
            let value = self.hole(hole)?;
            self.idea = outer;
            self.bound.insert(key.clone(), value);
        }
        self.bound.get(&key).cloned()
    }
}

/// Where a text has this sign, other than inside braces of its own.
fn outside_braces(text: &str, sign: char) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    text.char_indices().filter_map(move |(at, c)| {
        let is_it = c == sign && depth == 0;
        depth += i32::from(c == '{') - i32::from(c == '}');
        is_it.then_some(at)
    })
}
