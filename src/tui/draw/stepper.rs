//! The stepper's screen: the header, the last step, the panes, the next rule or the verdict, and the timeline.

use ratatui::layout::{Constraint, Layout, Margin, Rect};

use super::canvas::{Canvas, Window, inset, room, split_off};
use super::listing::Listing;
use super::{PaneRegion, Regions, overlays, panes, quiz};
use crate::lesson::{Stage, Topic};
use crate::machine::{Check, CodeForm, Halt, Instant, Outcome, Verdict};
use crate::tui::app::App;
use crate::tui::overlay::Overlay;
use crate::tui::plot::Flag;
use crate::tui::session::{RULE_PANE, Session};
use crate::view::{Body, Budget, Doc, Ink, Line, Mark, Notation, Pane, PaneKey, Row, say};

/// How much of the next step the screen gives away.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Disclosure {
    Nothing,
    Redex,
    Everything,
}

pub fn draw(app: &mut App, canvas: &mut Canvas, area: Rect) {
    let Some(session) = &mut app.session else { return };
    let one = Constraint::Length(1);
    let [header, last, body, timeline, _] = Layout::vertical([one, one, Constraint::Fill(1), one, one]).areas(area);
    let [header, last, timeline] = [header, last, timeline].map(|row| row.inner(Margin::new(1, 0)));
    let disclosure = match &app.overlay {
        Some(Overlay::Quiz(state)) => match state.0.question().map(|question| question.topic) {
            Some(Topic::Redex) if state.0.stage == Stage::Asking => Disclosure::Nothing,
            Some(_) => Disclosure::Redex,
            None => Disclosure::Everything,
        },
        _ => Disclosure::Everything,
    };

    canvas.write(last, &last_step(session));
    let now = if disclosure == Disclosure::Everything { session.now() } else { session.run.blind_at(session.step) };
    let name = app.document.as_ref().map_or_else(Line::default, |document| {
        say!(
            "{}{}",
            Line::new(Ink::Name, document.name().to_owned()),
            if document.is_unsaved() { " (unsaved)" } else { "" }
        )
    });
    canvas.write_apart(header, &heading(session, name), &counter(session, &now, disclosure));
    if disclosure == Disclosure::Everything {
        canvas.put(timeline, &plot(session, timeline.width.into(), canvas.notation));
        app.regions.timeline = timeline;
    }
    let bottom = match &mut app.overlay {
        Some(Overlay::Quiz(state)) => quiz::pane(&state.0, state.1, body, canvas.notation),
        Some(overlay) => return overlays::draw(overlay, session, &now, canvas, body, &mut app.regions),
        None => rule_pane(&now, body, canvas.notation),
    };
    Board { session, now: &now, disclosure }.draw(canvas, body, bottom, &mut app.regions);
}

fn heading(session: &Session, name: Line) -> Line {
    let check = match session.run.check() {
        Check::SyntaxOnly => None,
        Check::Passed(result) => Some(Line::new(Ink::Good, result.chars().take(200).collect::<String>())),
        Check::Failed(word, error) => Some(say!("{}: {}", Line::new(Ink::Bad, *word), Line::message(&error.message))),
        Check::GaveUp(error) => Some(Line::message(&error.message)),
    };
    let language = Line::from(session.program.language.name);
    let manner = session.run.profile().strategy.map(|strategy| say!("by {}", strategy.name()));
    Line::join([Some(name.clipped(32, "…")), Some(language), manner, check].into_iter().flatten(), " · ")
}

fn counter(session: &Session, now: &Instant, disclosure: Disclosure) -> Line {
    let more = if session.run.ending().is_some_and(Halt::is_the_programs_own) { "" } else { "+" };
    let total =
        if disclosure == Disclosure::Everything { format!("{}{more}", session.run.known()) } else { "?".to_owned() };
    say!("{} of {} · depth {}", Line::new(Ink::Title, format!("step {}", now.step)), total, now.depth.to_string())
}

fn last_step(session: &Session) -> Line {
    let before = session.step.checked_sub(1).map(|step| session.run.at(step));
    match before.as_ref().and_then(|before| Some((before.next_rule?.1, before.sentence()))) {
        Some((rule, sentence)) => say!("Last: {} · {}", Line::new(Ink::Rule, rule.name), sentence),
        None => Line::new(Ink::Faint, "The initial state."),
    }
}

fn plot(session: &mut Session, columns: usize, notation: Notation) -> Line {
    let breakpoints = session.breakpoints();
    session.plot.update(session.run.as_ref(), columns, breakpoints);
    let plot = &session.plot;
    let levels = notation.pick(["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"], ["_", ".", ",", ":", "-", "=", "%", "#"]);
    let (least, greatest) = (plot.depths.iter().min().unwrap_or(&0), plot.depths.iter().max().unwrap_or(&0));
    let ends_badly = session.run.ending().is_some_and(Halt::is_the_programs_own)
        && *plot
            .ends_badly
            .get_or_init(|| session.run.at(u64::MAX).end().is_some_and(|verdict| verdict.outcome != Outcome::Value));
    let (cursor, mut line) = (plot.column_of(session.step), Line::default());
    for (column, (depth, flag)) in plot.depths.iter().zip(&plot.flags).enumerate() {
        let (ink, symbol) = match if ends_badly && column + 1 == columns { Some(Flag::Error) } else { *flag } {
            _ if column == cursor => (Ink::Rule, notation.pick("┃", "|")),
            Some(Flag::Error) => (Ink::Bad, notation.pick("✗", "X")),
            Some(Flag::Breakpoint) => (Ink::Bad, notation.pick("●", "*")),
            None => (Ink::Faint, levels[((depth - least) * 7).div_ceil((greatest - least).max(1))]),
        };
        line.push_cell(symbol, ink.into());
    }
    line
}

/// What goes under the panes.
pub struct Bottom {
    pub title: Line,
    pub lines: Vec<Line>,
    /// The height that it takes.
    pub rows: usize,
}

fn rule_pane(now: &Instant, body: Rect, notation: Notation) -> Bottom {
    let (width, height) = room(body);
    let wrapped =
        |lines: Vec<Line>| inset(lines.iter().flat_map(|line| notation.wrapped(line, width - 2, 2)).collect());
    let rows = if height < 16 { 3 } else { 4 };
    let Some(verdict) = now.end() else {
        let rule = now.next_rule.map(|(_, rule)| rule);
        let warning = now.recurrence().map(|recurrence| recurrence.sentence().inked(Ink::Bad));
        let lines = now.statement().into_iter().chain([now.sentence()]).chain(warning);
        let extension = if rule.is_some_and(|rule| rule.is_extension) { " (extension)" } else { "" };
        let title = say!("Next: {}{}", Line::new(Ink::Rule, rule.map_or("", |rule| rule.name)), extension);
        return Bottom { title, lines: wrapped(lines.collect()), rows };
    };
    let Verdict { outcome, title, reason, notes, .. } = verdict;
    let offer = match now.recurrence() {
        Some(recurrence) => Some(say!("Press Enter to see step {}, which repeats.", recurrence.again)),
        None => now.could_go_on().then(|| say!("Press Enter to go on for as long again.")),
    };
    let offer = offer.map(|offer| offer.inked(Ink::Good));
    let lines = wrapped([reason].into_iter().chain(offer).chain(notes).collect());
    // The verdict is what the student came for, so it alone may push the panes up.
    let rows = lines.len().min(height.saturating_sub(10).max(height * 2 / 5)).max(rows);
    Bottom { title: Line::new(if outcome == Outcome::Value { Ink::Good } else { Ink::Bad }, title), lines, rows }
}

struct Board<'a> {
    session: &'a mut Session,
    now: &'a Instant,
    disclosure: Disclosure,
}

impl Board<'_> {
    fn draw(mut self, canvas: &mut Canvas, body: Rect, bottom: Bottom, regions: &mut Regions) {
        let (upper, lower) = split_off(body, bottom.rows);
        let mut areas = Vec::new();
        match self.session.focus.filter(|_| self.session.is_zoomed) {
            Some(RULE_PANE) => areas.push((RULE_PANE, body)),
            Some(key) => areas.extend([(key, upper), (RULE_PANE, lower)]),
            None => {
                panes::arrange(self.session.run.profile().layout, upper, &mut areas);
                areas.push((RULE_PANE, lower));
            }
        }
        let code_cells =
            areas.iter().filter(|(key, _)| [Some(PaneKey::CODE), self.session.focus].contains(&Some(*key)));
        let budget = code_cells.map(|(_, area)| room(*area).0 * room(*area).1).max().unwrap_or(0);
        let shown =
            self.now.panes(Budget(if self.session.focus.is_some() { budget.max(Budget::STATE.0) } else { budget }));
        let selected = self.selected_row(&shown);
        let preview = selected.as_ref().and_then(|row| row.preview.as_ref()).map(|pane| pane());

        areas.iter().for_each(|(_, area)| canvas.border(*area));
        for (key, area) in areas {
            let is_focused = self.session.focus == Some(key);
            let place = self.session.selected.filter(|_| is_focused);
            let (title, window) = match preview.iter().chain(&shown).find(|pane| pane.key == key) {
                Some(pane) => (pane.title.clone(), self.pane(pane, area, place, canvas.notation)),
                None if key == RULE_PANE => {
                    (bottom.title.clone(), Window::from_line(bottom.lines.clone(), place.unwrap_or(0), room(area).1))
                }
                None => (say!("Source"), self.source(area, selected.as_ref(), canvas.notation)),
            };
            // In a pane without rows, what is selected is the first line in view.
            if is_focused && window.rows.is_empty() {
                self.session.selected = Some(window.above);
            }
            let title = if is_focused { say!("[{}]", title).marked(Mark::Selected) } else { title };
            canvas.fill(area, &title, &window);
            regions.panes.push(PaneRegion { key, area, rows: window.rows });
        }
        canvas.write_apart(
            Rect { y: body.bottom() - 1, height: 1, ..body }.inner(Margin::new(1, 0)),
            &Line::default(),
            &self.watches(),
        );
    }

    /// Settles which row of the focused pane is selected.
    fn selected_row(&mut self, shown: &[Pane]) -> Option<Row> {
        let Body::Rows(rows) = &shown.iter().find(|pane| Some(pane.key) == self.session.focus)?.body else {
            return None;
        };
        rows.get(
            *self
                .session
                .selected
                .insert(self.session.selected.unwrap_or(rows.anchor).min(rows.count.saturating_sub(1))),
        )
    }

    fn pane(&self, pane: &Pane, area: Rect, place: Option<usize>, notation: Notation) -> Window {
        let hidden = || Doc::from(Line::new(Ink::Faint, "(hidden for now)"));
        match (&pane.body, self.disclosure) {
            (_, Disclosure::Nothing | Disclosure::Redex) if pane.foretells => {
                panes::term(&hidden(), area, None, notation)
            }
            (Body::Term(_), Disclosure::Nothing) if self.session.run.profile().code == CodeForm::RedexAlone => {
                panes::term(&hidden(), area, None, notation)
            }
            (Body::Term(doc), Disclosure::Nothing) => {
                panes::term(&doc.clone().unmarked(Mark::Redex), area, None, notation)
            }
            (Body::Term(doc), _) => panes::term(doc, area, place, notation),
            (Body::Rows(rows), _) => panes::rows(rows, area, place, self.session.is_zoomed, notation),
        }
    }

    fn source(&mut self, area: Rect, selected_row: Option<&Row>, notation: Notation) -> Window {
        let related = selected_row.and_then(|row| row.spans.as_ref()).map(|spans| spans()).unwrap_or_default();
        let blamed: Vec<_> = match self.now.end() {
            Some(verdict) => verdict.labels.iter().map(|label| label.span).collect(),
            None => self.now.place.filter(|_| self.disclosure > Disclosure::Nothing).into_iter().collect(),
        };
        let role = |(index, span)| (span, if index == 0 { Mark::Redex } else { Mark::Related });
        let marks = related
            .into_iter()
            .map(|span| (span, Mark::Related))
            .chain(blamed.into_iter().enumerate().map(role))
            .collect();
        let session = &mut *self.session;
        let listing = Listing { source: &session.program.source, tokens: &session.tokens, marks };
        let selected = (session.focus == Some(PaneKey::SOURCE)).then(|| {
            let line = session.selected.unwrap_or_else(|| panes::first_marked_line(&listing));
            *session.selected.insert(line.min(listing.source.line_count().saturating_sub(1)))
        });
        panes::source(&listing, area, selected, &session.marks, notation)
    }

    fn watches(&self) -> Line {
        let watch = |name: &String| {
            let value = self.now.look_up(name).map_or_else(|| say!("is not in scope"), |value| say!("= {}", value));
            say!("{} {}", Line::new(Ink::Name, name.clone()), value)
        };
        let marks = &self.session.marks;
        let rules = crate::machine::RuleId::all(self.session.run.rules()).filter(|(id, _)| marks.rules.contains(*id));
        let rules = rules.map(|(_, rule)| say!("{} {}", Line::new(Ink::Bad, "●"), rule.name));
        let all = Line::join(marks.watches.iter().map(watch).chain(rules), " · ");
        if all.is_empty() { all } else { say!(" {} ", all) }
    }
}
