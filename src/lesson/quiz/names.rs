//! Questions on names: where one is found, what it stands for, and what a stride makes of it.
//! They are read off the state's graph, so every language with environments has them.

use super::question::{Draft, Topic};
use crate::machine::{Instant, Role, When};
use crate::view::diagram::{Entry, Graph, Kind, Node, Purpose, Standing, Use};
use crate::view::{Line, Rival, say};

/// How many of an environment's bindings a question lists, and how many environments of a chain.
const BINDINGS_LISTED: usize = 3;
const ENVIRONMENTS_LISTED: usize = 4;
const MAX_VALUE_WIDTH: usize = 24;

/// A name, as seen from one state.
pub struct Lookup {
    graph: Graph,
    name: Line,
    rule: &'static str,
}

impl Lookup {
    /// The first that a stride makes which would go the same way at its start. `stride` begins with that state.
    pub fn first_in(stride: &[Instant]) -> Option<Self> {
        let now = stride.first()?;
        let graph = now.graph(When::Now, Purpose::Screen)?;
        let looked_up = |at: &Instant| {
            let (_, rule) = at.next_rule.filter(|(_, rule)| rule.role == Role::LooksUp && at.calls == now.calls)?;
            let then = at.graph(When::Now, Purpose::Screen)?;
            let name =
                environments(&then).flat_map(|node| &node.entries).find(|entry| entry.used == Use::Next)?.name.clone();
            (at.look_up(&name.to_string()) == now.look_up(&name.to_string())).then_some((name, rule.name))
        };
        let (name, rule) = stride.iter().find_map(looked_up)?;
        Some(Self { graph, name, rule })
    }

    pub fn environment(&self) -> Option<Draft> {
        let (chain, name) = (self.chain(), &self.name);
        let place = chain.iter().position(|node| self.binding_in(node).is_some())?;
        let found = chain[place];
        let because = match place {
            0 => say!("The current environment, {}, binds {} itself.", &found.label, name),
            _ => say!("{} is the first on the chain from {} that binds {}.", &found.label, &chain[0].label, name),
        };
        let mut others: Vec<_> =
            environments(&self.graph).filter(|node| node.id != found.id && !node.entries.is_empty()).collect();
        others.sort_by_key(|node| (self.binding_in(node).is_none(), !chain.iter().any(|link| link.id == node.id)));
        let is_disputed = others.iter().any(|node| self.binding_in(node).is_some());
        if !is_disputed && found.captions.is_empty() {
            return None;
        }
        let choice = |node: &Node, why_not| {
            // With one binding of the name, to list the names would be to give the answer.
            let names = is_disputed.then(|| say!(", which binds {}", self.listed(node, |entry| entry.name.clone())));
            let caption = node.captions.first().map(|caption| say!(" ({})", caption)).unwrap_or_default();
            Rival { text: say!("{}{}{}", &node.label, caption, names.unwrap_or_default()), why_not }
        };
        let wrong =
            others.into_iter().map(|node| choice(node, say!("{} {}", self.why_not_in(node), &because))).collect();
        let links = abridged(chain.iter().map(|node| node.label.clone()).collect(), place);
        Some(Draft {
            topic: Topic::Environment,
            ask: say!("Where is {} found?", name),
            given: Some(say!("The chain from the current environment is {}.", Line::join(links, " → "))),
            right: choice(found, because),
            wrong,
            rule: Some(self.rule),
        })
    }

    pub fn value(&self) -> Option<Draft> {
        let (chain, name) = (self.chain(), &self.name);
        let (place, found) =
            chain.iter().enumerate().find_map(|(place, node)| Some((place, self.binding_in(node)?)))?;
        let because = say!("{} binds {} to {}.", &chain[place].label, name, value_of(found));
        let wrong = |text: Line, why: Line| Rival { text, why_not: say!("{} {}", why, &because) };
        let bindings =
            || environments(&self.graph).flat_map(|node| node.entries.iter().rev().map(move |entry| (node, entry)));
        let namesakes = bindings().filter(|(_, entry)| self.is_named(entry)).map(|(node, entry)| {
            let why = if node.id == chain[place].id {
                say!("A newer {} shadows that one.", name)
            } else {
                self.why_not_in(node)
            };
            wrong(value_of(entry), why)
        });
        let contents = self
            .graph
            .target_of(found)
            .filter(|node| node.id.kind == Kind::Location)
            .and_then(|node| node.entries.first());
        let contents = contents
            .map(|held| wrong(value_of(held), say!("That is what its location holds, which a later step fetches.")));
        let others = bindings().map(|(_, entry)| wrong(value_of(entry), say!("That belongs to {}.", &entry.name)));
        let unbound = wrong(say!("Nothing: it is not bound"), say!("It is in scope."));
        let frame = |(index, node): (usize, &&Node)| match self.binding_in(node) {
            None if index > place => node.label.clone(),
            _ => say!("{} {{}}", &node.label, self.listed(node, |entry| say!("{} = {}", &entry.name, value_of(entry)))),
        };
        let could_be_out_of_sight = chain.iter().map(|node| node.entries.len()).sum::<usize>() > BINDINGS_LISTED;
        let frames = abridged(chain.iter().enumerate().map(frame).collect(), place);
        Some(Draft {
            topic: Topic::Value,
            ask: say!("What does looking up {} give?", name),
            given: could_be_out_of_sight.then(|| Line::join(frames, " → ")),
            wrong: namesakes.chain(contents).chain(others.take(2 * BINDINGS_LISTED)).chain([unbound]).collect(),
            right: Rival { text: value_of(found), why_not: because },
            rule: Some(self.rule),
        })
    }

    /// Whether there is more to it than reading the one binding of the name in the current environment.
    pub fn is_subtle(&self) -> bool {
        let namesakes = environments(&self.graph).flat_map(|node| &node.entries).filter(|entry| self.is_named(entry));
        namesakes.count() > 1 || self.chain().first().is_some_and(|current| self.binding_in(current).is_none())
    }

    fn chain(&self) -> Vec<&Node> {
        let current = self.graph.nodes.iter().find(|node| node.standing == Standing::Current);
        std::iter::successors(current, |node| self.graph.node(node.link?)).take(self.graph.nodes.len()).collect()
    }

    fn is_named(&self, entry: &Entry) -> bool {
        entry.name.to_string() == self.name.to_string()
    }

    fn binding_in<'a>(&self, node: &'a Node) -> Option<&'a Entry> {
        node.entries.iter().rfind(|entry| self.is_named(entry))
    }

    fn why_not_in(&self, node: &Node) -> Line {
        let is_on_the_chain = self.chain().iter().any(|link| link.id == node.id);
        match (self.binding_in(node), is_on_the_chain, node.standing) {
            (None, ..) => say!("{} does not bind {}.", &node.label, &self.name),
            (Some(_), true, _) => say!("The {} of {} is shadowed.", &self.name, &node.label),
            (Some(_), false, Standing::Waiting(_)) => say!("{} is a caller's, and scope is static.", &node.label),
            (Some(_), false, _) => say!("{} is not on the chain.", &node.label),
        }
    }

    /// Some of an environment's bindings, those of the name among them.
    fn listed(&self, node: &Node, told: impl Fn(&Entry) -> Line) -> Line {
        let mut kept: Vec<_> = node.entries.iter().enumerate().rev().collect();
        kept.sort_by_key(|(_, entry)| !self.is_named(entry));
        kept.truncate(BINDINGS_LISTED);
        kept.sort_by_key(|(index, _)| *index);
        let more = (kept.len() < node.entries.len() + node.unlisted).then(|| say!("…"));
        Line::join(kept.into_iter().map(|(_, entry)| told(entry)).chain(more), ", ")
    }
}

/// What a name that a stride changes is at the next stop. `stride` has the states from this stop up to that one.
pub fn change(stride: &[Instant], stop: &Instant) -> Option<Draft> {
    let now = stride.first().filter(|now| now.calls == stop.calls)?;
    let graph = now.graph(When::Now, Purpose::Screen)?;
    let values = |name: &Line| Some((now.look_up(&name.to_string())?, stop.look_up(&name.to_string())?));
    let names = environments(&graph).flat_map(|node| node.entries.iter().rev()).map(|entry| &entry.name);
    let (name, (old, new)) = names.filter_map(|name| Some((name, values(name)?))).find(|(_, (old, new))| old != new)?;
    let because = say!("{} goes from {} to {}.", name, &old, &new);
    let operands = stride.iter().flat_map(|at| at.operands()).map(|operand| operand.row.text);
    let numbers = operands.filter(is_a_number).map(|text| (text, "That is only an operand on the way."));
    let wrong = [(old.clone(), "That is what it is now.")].into_iter().chain(numbers);
    Some(Draft {
        topic: Topic::Value,
        ask: say!("What is {} at the next stop?", name),
        given: Some(say!("Now {} is {}.", name, &old)),
        wrong: wrong.map(|(text, why)| Rival { text, why_not: say!("{} {}", why, &because) }).collect(),
        right: Rival { text: new, why_not: because },
        rule: now.next_rule.map(|(_, rule)| rule.name),
    })
}

pub fn is_a_number(text: &Line) -> bool {
    text.to_string().trim_start_matches('~').parse::<f64>().is_ok()
}

fn environments(graph: &Graph) -> impl Iterator<Item = &Node> {
    graph.nodes.iter().filter(|node| node.id.kind == Kind::Environment)
}

fn value_of(entry: &Entry) -> Line {
    entry.value.text.clone().clipped(MAX_VALUE_WIDTH, "…")
}

/// The first links of a chain, with a gap if that is what it takes to get a little past the one at `place`.
fn abridged(mut links: Vec<Line>, place: usize) -> Vec<Line> {
    let kept = ENVIRONMENTS_LISTED.max(place + 2);
    if links.len() > kept {
        links.splice(kept.., [say!("…")]);
    }
    if kept > ENVIRONMENTS_LISTED + 1 {
        links.splice(2..place, [say!("…")]);
    }
    links
}
