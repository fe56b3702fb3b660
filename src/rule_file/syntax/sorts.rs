//! Turns the declarations of the `syntax` section into sorts and forms.

use super::builder::GrammarBuilder;
use super::declarations::Declaration;
use super::parts::{self, MAX_PARTS, Part};
use crate::rule_file::grammar::{
    Alternative, Form, FormId, FormRole, Item, Leaf, Sort, SortId, SortKind, SyntaxKind, Template,
};
use crate::rule_file::outline::{Excerpt, Place, quoted};
use crate::rule_file::parser::{Goal, Notation, ParseFailure, Parser, SyntaxId, SyntaxTree};

const MAX_ALTERNATIVES: usize = 2000;

/// Words that people write for a sort of leaves, with the word that makes one.
const MISTAKEN_LEAVES: [(&[&str], &str); 2] = [
    (&["names", "variable", "variables", "var", "identifier", "identifiers", "ident", "id"], "name"),
    (&["integers", "number", "numbers", "numeral", "numerals"], "integer"),
];

impl GrammarBuilder<'_> {
    pub fn add_sorts(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            let names = declaration.names.iter().map(|name| name.text.to_owned()).collect();
            let sort = Sort { title: declaration.title.map(Excerpt::single_spaced), names, ..Sort::default() };
            if self.add_sort(sort, declaration.names[0].place).is_none() {
                return;
            }
        }
        if let Some(excess) = declarations.iter().flat_map(|it| &it.alternatives).nth(MAX_ALTERNATIVES) {
            return self.faults.add(excess.place, "a language may have at most 2,000 alternatives", None);
        }
        let mut sorts: Vec<_> = self.grammar.sort_ids().zip(declarations).collect();
        for &(sort, declaration) in &sorts {
            self.grammar.sorts[sort.index()].kind = self.kind_of(sort, declaration);
        }
        self.find_further_contexts(&sorts);
        // A context is made of the forms of other sorts, wherever it is declared.
        sorts.sort_by_key(|(sort, _)| self.grammar[*sort].kind == SortKind::Contexts);
        for &(sort, declaration) in &sorts {
            if matches!(self.grammar[sort].kind, SortKind::Forms | SortKind::Contexts | SortKind::Bindings) {
                for &alternative in &declaration.alternatives {
                    self.add_alternative(sort, alternative);
                }
            }
        }
        self.grammar.relate_sorts();
        for &(sort, declaration) in &sorts {
            self.add_default(sort, declaration);
        }
        self.find_tails();
    }

    fn kind_of(&mut self, sort: SortId, declaration: &Declaration) -> SortKind {
        let all: Vec<_> = declaration.alternatives.iter().map(|it| parts::split(&self.grammar, *it)).collect();
        let adds_a_binding = |parts: &&Vec<Part>| {
            matches!(&parts[..], [list, comma, rest @ ..] if list.sort() == Some(sort) && comma.is(",")
                && rest.iter().any(|it| it.sort().is_some()) && rest.iter().all(|it| it.sort() != Some(sort)))
        };
        let empty_forms = all.iter().filter(|parts| parts.iter().all(|part| part.sort().is_none())).count();
        match declaration.alternatives[..] {
            [] => {
                let hint = "list them after `::=`, apart by ` | `".to_owned();
                self.faults.add(declaration.names[0].place, "this sort has no alternatives", hint);
                SortKind::Forms
            }
            [only] if only.text == "integer" => SortKind::Integers,
            [only] if only.text == "name" => SortKind::Names,
            [only] if only.text == "location" => SortKind::Locations,
            [only] if matches!(only.text, "string" | "float") => {
                let hint = "a sort of leaves is `integer`, `name` or `location`".to_owned();
                self.faults.add(only.place, format!("rule files have no `{}` yet", only.text), hint);
                SortKind::Forms
            }
            [only] if only.words().take(2).map(|word| word.text).eq(["map", "from"]) => self.map_kind(only),
            _ if all.iter().any(|parts| matches!(&parts[..], [only] if only.is_hole())) => SortKind::Contexts,
            _ if all.iter().all(|parts| parts.iter().any(Part::is_hole)) => SortKind::Contexts,
            _ if empty_forms == 1 && all.len() > 1 && all.iter().filter(adds_a_binding).count() == all.len() - 1 => {
                SortKind::Bindings
            }
            _ => {
                self.warn_of_a_likelier_kind(sort, declaration, &all);
                SortKind::Forms
            }
        }
    }

    /// Warns of a sort of forms that was probably meant to be one of names, of integers or of contexts.
    fn warn_of_a_likelier_kind(&mut self, sort: SortId, declaration: &Declaration, all: &[Vec<Part>]) {
        if let [only] = declaration.alternatives[..]
            && let Some((_, meant)) = MISTAKEN_LEAVES.iter().find(|(words, _)| words.contains(&only.text))
            && all[0].iter().all(|part| part.sort().is_none())
        {
            let message = format!("this sort has one term, which is the word {}", quoted(only.text));
            self.faults.warn(only.place, message, format!("for any {meant}, write `{meant}`"));
        }
        // A list recurs at one end in all its alternatives, and a context wherever its hole may be.
        let recurs_first = |parts: &Vec<Part>| Some(parts.iter().position(|part| part.sort() == Some(sort))? == 0);
        let places: Vec<_> = all.iter().filter_map(recurs_first).collect();
        let is_like_a_context = places.len() + 1 == all.len() && places.contains(&true) && places.contains(&false);
        if let Some(empty) = declaration.alternatives.iter().find(|it| it.text == "[]").filter(|_| is_like_a_context) {
            let hint = "for the hole of a context, write `[ ]` with a space".to_owned();
            self.faults.warn(empty.place, "`[]` is an ordinary form, and no hole", hint);
        }
    }

    fn map_kind(&mut self, text: Excerpt) -> SortKind {
        let words: Vec<_> = text.words().map(|word| word.text).collect();
        let sort = |word: &str| self.grammar.metavariable(word).map(|metavariable| metavariable.sort);
        if let [_, _, key, "to", value] | [_, _, key, "to", value, "default", _, ..] = words[..]
            && let Some((key, value)) = sort(key).zip(sort(value))
        {
            return SortKind::Maps { key, value, default: None };
        }
        let hint = "write `map from x to v`, perhaps with `default 0`, where x and v are declared metavariables";
        self.faults.add(text.place, "this is no map's declaration", hint.to_owned());
        SortKind::Integers
    }

    fn add_default(&mut self, sort: SortId, declaration: &Declaration) {
        let SortKind::Maps { key, value, .. } = self.grammar[sort].kind else { return };
        let Some((_, text)) = declaration.alternatives[0].split_once(" default ") else { return };
        let default = self.read_template(text, Goal::Sort(value), &[]);
        self.grammar.sorts[sort.index()].kind = SortKind::Maps { key, value, default };
    }

    /// Marks each sort that is an alternative of a sort of contexts as one too.
    fn find_further_contexts(&mut self, sorts: &[(SortId, &Declaration)]) {
        let mut waiting: Vec<_> = self.grammar.sorts_of_kind(&SortKind::Contexts).iter().collect();
        while let Some(context) = waiting.pop() {
            for alternative in &sorts[context.index()].1.alternatives {
                let unit = self.grammar.metavariable(alternative.text).map(|metavariable| metavariable.sort);
                if let Some(unit) = unit.filter(|unit| self.grammar[*unit].kind == SortKind::Forms) {
                    self.grammar.sorts[unit.index()].kind = SortKind::Contexts;
                    waiting.push(unit);
                }
            }
        }
    }

    /// Splits the text of a form, and reports it if it is too long or has a `|` that should have been quoted.
    pub fn parts_of<'t>(&mut self, text: Excerpt<'t>) -> Option<Vec<Part<'t>>> {
        let parts = parts::split(&self.grammar, text);
        if parts.len() > MAX_PARTS {
            self.faults.add(text.place, format!("a form may have at most {MAX_PARTS} tokens and operands"), None);
            return None;
        }
        Some(parts).filter(|parts| !parts.is_empty())
    }

    fn add_alternative(&mut self, sort: SortId, text: Excerpt) {
        let Some(parts) = self.parts_of(text) else { return };
        if let Some(bar) = parts.iter().find(|part| part.is("|") && !part.is_quoted) {
            let hint = "between alternatives it needs a space on each side; as a token it is written `'|'`".to_owned();
            return self.faults.add(bar.text.place, "this `|` could be a token or could part two alternatives", hint);
        }
        if let Some(dots) = parts.iter().find(|part| (part.is("...") || part.is("…")) && !part.is_quoted) {
            let hint = "for any number of items, declare a sort such as `es ::= e | e, es`; for all the numerals, write `integer`";
            return self.faults.add(dots.text.place, "a rule file has no ellipses", hint.to_owned());
        }
        let is_a_context =
            |part: &&Part| part.is_hole() || part.sort().is_some_and(|it| self.grammar[it].kind == SortKind::Contexts);
        let holes = parts.iter().filter(is_a_context).count();
        if self.grammar[sort].kind == SortKind::Contexts && holes != 1 {
            let message = format!("a context has one hole, but {} has {holes}", quoted(text.text));
            let hint = format!("write {} for exactly one operand", quoted(&self.grammar.sort_text(sort)));
            return self.faults.add(text.place, message, hint);
        }
        let has_integers = self.grammar.sorts.iter().any(|sort| sort.kind == SortKind::Integers);
        let literal = text.text.parse().ok().filter(|_| has_integers && parts.len() == 1);
        let inner = match &parts[..] {
            [open, only, close] if open.is("(") && close.is(")") => only.sort(),
            [only] => only.sort(),
            _ => None,
        };
        match (inner, literal) {
            (Some(unit), _) => self.grammar.sorts[sort.index()].units.push(unit),
            (_, Some(literal)) => {
                self.grammar.add_token(text.text);
                self.grammar.sorts[sort.index()].literals.push(literal);
            }
            _ => {
                let kind = self.grammar[sort].kind.clone();
                if let Some((form, operands)) = self.form_of(text, &parts, &kind, Some(sort)) {
                    self.warn_if_covered(sort, form.0, &operands, text);
                    self.grammar.add_alternative(sort, form, operands);
                }
            }
        }
    }

    /// Warns of an alternative such as `T × T × T`, which reads as a tree of forms that its sort has already.
    fn warn_if_covered(&mut self, sort: SortId, form: FormId, operands: &[SortId], text: Excerpt) {
        if operands.iter().all(|operand| !self.grammar[*operand].names.is_empty()) {
            return;
        }
        self.grammar.relate_sorts();
        if self.grammar.holds(sort, &self.grammar[form], operands) {
            let message = format!(
                "{} adds nothing, since it reads as {} with other forms inside",
                quoted(text.text),
                quoted(&self.grammar[form].text())
            );
            self.faults.warn(
                text.place,
                message,
                "for a form of its own, give it a token that tells it apart".to_owned(),
            );
        }
    }

    /// Returns the outermost form of an alternative, and the sorts of its operands. An alternative that reads as the
    /// forms of earlier sorts is that tree, and any other is a new form.
    pub fn form_of(
        &mut self,
        text: Excerpt,
        parts: &[Part],
        kind: &SortKind,
        owner: Option<SortId>,
    ) -> Option<((FormId, usize), Vec<SortId>)> {
        let operands = parts::operand_sorts(parts);
        let role = match parts {
            [only] if only.is_hole() => FormRole::Hole,
            _ if *kind == SortKind::Bindings && !operands.is_empty() => FormRole::AddsBinding,
            _ => FormRole::Term,
        };
        if role == FormRole::Term && parts.len() > 1 && parts::known_form(&self.grammar, parts, role).is_none() {
            for hole in parts.iter().filter(|part| part.is_hole()) {
                parts::add_form(&mut self.grammar, std::slice::from_ref(hole), FormRole::Hole);
            }
            if let Some(tree) = self.read_as_earlier_forms(text, parts, owner)? {
                return self.form_of_tree(&tree, tree.root, kind, text.place);
            }
        }
        Some((parts::add_form(&mut self.grammar, parts, role), operands))
    }

    /// Returns `None` after a fault, and `Some(None)` if the text is no tree of earlier forms.
    fn read_as_earlier_forms(
        &mut self,
        text: Excerpt,
        parts: &[Part],
        owner: Option<SortId>,
    ) -> Option<Option<SyntaxTree>> {
        let grammar = &self.grammar;
        let is_of_another_sort = |form: &&Form| form.alternatives.iter().any(|it| Some(it.sort) != owner);
        let earlier = || grammar.forms.iter().filter(is_of_another_sort).flat_map(|form| &form.items);
        let is_known = |token: String| {
            let item = grammar.token(&token).map(Item::Token);
            matches!(&*token, "(" | ")" | "[ ]")
                || token.starts_with(|c: char| c.is_ascii_digit())
                || earlier().any(|it| Some(*it) == item)
        };
        if earlier().next().is_none() || !parts.iter().filter_map(Part::token).all(is_known) {
            return Some(None);
        }
        self.rank_known_forms();
        self.grammar.sort_being_read = owner;
        let parser = self.parser(Notation::Alternative, Goal::AnySort, text.place);
        self.grammar.sort_being_read = None;
        match parser?.parse(&self.grammar, &[Goal::AnySort], text) {
            Ok((_, tree)) => Some(Some(tree).filter(|tree| matches!(tree[tree.root].kind, SyntaxKind::Form(_)))),
            Err(error) if matches!(error.failure, ParseFailure::StopsAt(_)) => Some(None),
            Err(error) => {
                self.faults.add_diagnostic(text.place.file, error.diagnostic);
                None
            }
        }
    }

    pub fn parser(&mut self, notation: Notation, goal: Goal, place: Place) -> Option<Parser> {
        self.parsers_left = self.parsers_left.saturating_sub(1);
        let parser = (self.parsers_left > 0).then(|| Parser::new(&self.grammar, notation, &[goal])).flatten();
        if parser.is_none() {
            self.parsers_left = 0;
            self.faults.add(place, "the grammar up to here is too large to read this by", None);
        }
        parser
    }

    fn form_of_tree(
        &mut self,
        tree: &SyntaxTree,
        node: SyntaxId,
        kind: &SortKind,
        place: Place,
    ) -> Option<((FormId, usize), Vec<SortId>)> {
        let SyntaxKind::Form(form) = tree[node].kind else { return None };
        let operands = tree[node].children.iter().map(|child| self.sort_of_tree(tree, *child, kind, place));
        Some(((form, 0), operands.collect::<Option<_>>()?))
    }

    fn sort_of_tree(&mut self, tree: &SyntaxTree, node: SyntaxId, owner: &SortKind, place: Place) -> Option<SortId> {
        match &tree[node].kind {
            SyntaxKind::Leaf(Leaf::Integer, text) => {
                self.grammar.add_token(text);
                self.add_sort(Sort { literals: text.parse().into_iter().collect(), ..Sort::default() }, place)
            }
            SyntaxKind::Leaf(_, text) => self.grammar.metavariable(text).map(|metavariable| metavariable.sort),
            _ => {
                let (form, operands) = self.form_of_tree(tree, node, owner, place)?;
                let has_the_hole = self.grammar[form.0].role == FormRole::Hole
                    || operands.iter().any(|operand| self.grammar[*operand].kind == SortKind::Contexts);
                let kind =
                    if has_the_hole && *owner == SortKind::Contexts { SortKind::Contexts } else { SortKind::Forms };
                self.sort_of_form(form, operands, kind, place)
            }
        }
    }

    /// Reads a term whose metavariables are among `operands`, as a template in which they are its children.
    pub fn read_template(&mut self, text: Excerpt, goal: Goal, operands: &[Part]) -> Option<Template> {
        /// Sugar may be defined by sugar, and so could double in size with each line.
        const MAX_NODES: usize = 200;
        self.rank_known_forms();
        let parsed = self.parser(Notation::Rule, goal, text.place)?.parse(&self.grammar, &[goal], text);
        let (_, tree) = parsed.map_err(|error| self.faults.add_diagnostic(text.place.file, error.diagnostic)).ok()?;
        if tree.size_and_height().0 > MAX_NODES {
            self.faults.add(text.place, format!("this term has more than {MAX_NODES} parts"), None);
            return None;
        }
        self.template_of(&tree, tree.root, text, operands)
    }

    fn template_of(&mut self, tree: &SyntaxTree, node: SyntaxId, text: Excerpt, operands: &[Part]) -> Option<Template> {
        let written = text.at(tree[node].span);
        match &tree[node].kind {
            SyntaxKind::Leaf(Leaf::Metavariable, name) => {
                let metavariable = self.grammar.metavariable(name);
                let index = operands.iter().position(|operand| operand.metavariable == metavariable);
                if index.is_none() {
                    let hint = "sugar may use only the metavariables before its `means`, so it cannot make up a name"
                        .to_owned();
                    self.faults.add(written.place, format!("nothing determines {}", quoted(name)), hint);
                }
                index.map(Template::Child)
            }
            SyntaxKind::Replace | SyntaxKind::Lookup | SyntaxKind::Fill => {
                self.faults.add(written.place, "only a rule can substitute, look up or fill a context", None);
                None
            }
            kind => {
                let children = tree[node].children.iter().map(|child| self.template_of(tree, *child, text, operands));
                Some(Template::Node(kind.clone(), children.collect::<Option<_>>()?))
            }
        }
    }

    /// Finds the forms that push a frame on a stack, or a binding on a list.
    fn find_tails(&mut self) {
        for form in &mut self.grammar.forms {
            let tail_of = |alternative: &Alternative| {
                let mut own = alternative.operands.iter().enumerate().filter(|(_, sort)| **sort == alternative.sort);
                own.next().filter(|_| own.next().is_none()).map(|(index, _)| index)
            };
            let is_a_context = |sort: SortId| self.grammar.sorts[sort.index()].kind == SortKind::Contexts;
            form.tail = form.alternatives.iter().filter(|it| !is_a_context(it.sort)).find_map(tail_of);
        }
    }
}
