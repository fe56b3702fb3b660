//! Implements the screen on which a program is chosen. It shows one page at a time: the start screen, the gallery, a
//! topic's examples or the list of languages. A search covers the page until it is closed.

use ratatui::layout::{Constraint, Layout, Margin, Rect};

use super::gallery::GalleryScreen;
use super::list_areas::ListAreas;
use super::program_list::{LIST, ProgramList};
use super::search::SearchScreen;
use super::start_menu::{StartChoice, StartMenu};
use crate::examples::Topic;
use crate::machine::Direction::{Back, Forward};
use crate::tui::draw::{Canvas, Target, last_columns};
use crate::tui::event::{Key, KeyPress, Mouse, MouseAction};
use crate::tui::keymap::FooterHints;
use crate::tui::keys::{Action, GALLERY_KEYS, GalleryAction, KEYS, OverlayKind};
use crate::tui::request::{LeaveAction, Request};
use crate::view::{Line, PaneKey, TextKind, say};

const START_LINK: &str = "[Start screen]";

pub struct HomeScreen {
    page: Page,
    /// The menu and the gallery keep their selections while another page is showing.
    menu: StartMenu,
    gallery: GalleryScreen,
    search: Option<SearchScreen>,
}

enum Page {
    Start,
    Gallery,
    Topic(&'static Topic, ProgramList),
    Languages(ProgramList),
}

impl HomeScreen {
    pub fn new() -> Self {
        Self { page: Page::Start, menu: StartMenu::new(), gallery: GalleryScreen::new(), search: None }
    }

    pub fn press(&mut self, press: KeyPress, has_open_run: bool) -> Option<Request> {
        let key = press.key;
        match &mut self.search {
            Some(_) if KEYS.action(key) == Some(Action::Close) => {
                self.search = None;
                return None;
            }
            Some(search) if search.is_typing => return search.type_key(press),
            _ => {}
        }
        match (GALLERY_KEYS.action(key), KEYS.action(key)) {
            (Some(GalleryAction::StartScreen), _) => self.show(Page::Start),
            (Some(GalleryAction::Browse), _) => self.choose(StartChoice::Browse),
            (_, Some(Action::Search(Forward))) => self.choose(StartChoice::Search),
            (_, Some(Action::Close)) if !self.escape_returns_to_run(has_open_run) => self.show(Page::Start),
            (_, Some(Action::Close | Action::Gallery)) => Some(Request::LeaveGallery),
            (_, Some(Action::Edit)) => Some(Request::Edit),
            (_, Some(Action::EditRules)) => Some(Request::EditRules),
            (_, Some(help @ Action::Show(OverlayKind::Help))) => {
                let open = GALLERY_KEYS.key_name(GalleryAction::Open);
                let help = KEYS.key_name(help);
                Some(Request::ShowMessage(say!(
                    "Choose a program and press {}; there, {} lists every key.",
                    open,
                    help
                )))
            }
            (_, Some(Action::Quit)) => Some(Request::ConfirmAndLeave(LeaveAction::Quit)),
            _ => self.press_on_page(key),
        }
    }

    fn press_on_page(&mut self, key: Key) -> Option<Request> {
        match (&mut self.search, &mut self.page) {
            (Some(search), _) => search.results.press(key),
            (None, Page::Start) => self.menu.press(key).and_then(|choice| self.choose(choice)),
            (None, Page::Gallery) => self.gallery.press(key),
            (None, Page::Topic(_, list)) => list.press(key),
            (None, Page::Languages(list)) => list.press(key).inspect(|_| self.page = Page::Start),
        }
    }

    pub fn mouse(&mut self, mouse: Mouse, target: Option<Target>) -> Option<Request> {
        if mouse.action == MouseAction::Click && target == Some(Target::StartScreen) {
            return self.show(Page::Start);
        }
        match (&mut self.search, &mut self.page) {
            (Some(search), _) => search.mouse(mouse, target),
            (None, Page::Start) => self.menu.mouse(mouse, target).and_then(|choice| self.choose(choice)),
            (None, Page::Gallery) => self.gallery.mouse(mouse, target),
            (None, Page::Topic(_, list)) => list.mouse(mouse, target),
            (None, Page::Languages(list)) => list.mouse(mouse, target).inspect(|_| self.page = Page::Start),
        }
    }

    /// Whether a query is being typed, so that letters are text.
    pub fn is_typing(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.is_typing)
    }

    pub fn paste(&mut self, text: &str) {
        if let Some(search) = &mut self.search {
            search.paste(text);
        }
    }

    /// Whether a second click on the row that has just been clicked opens a program.
    pub fn opens_on_double_click(&self, pane: PaneKey) -> bool {
        pane == LIST || self.gallery.opens_on_double_click(pane)
    }

    pub fn hints(&self, has_open_run: bool) -> FooterHints {
        let choose = KEYS.hint(&[Action::Select(Back), Action::Select(Forward)], "choose");
        let language = KEYS.hint(&[Action::Step(Back), Action::Step(Forward)], "language");
        let open = GALLERY_KEYS.hint(&[GalleryAction::Open], "open");
        let new = GALLERY_KEYS.hint(&[GalleryAction::New], "new");
        let search = KEYS.hint(&[Action::Search(Forward)], "search");
        let browse = GALLERY_KEYS.hint(&[GalleryAction::Browse], "all examples");
        let start = GALLERY_KEYS.hint(&[GalleryAction::StartScreen], "start screen");
        let close_search = KEYS.hint(&[Action::Close], "close the search");
        let quit = KEYS.hint(&[Action::Quit], "quit");
        let back = KEYS.hint(&[Action::Close], "back");
        let back_to_run = has_open_run.then(|| back.clone());
        let (optional, exits) = match (&self.search, &self.page) {
            (Some(it), _) if it.is_typing => {
                let optional = if it.results.count() > 0 { vec![choose, open] } else { Vec::new() };
                return FooterHints { optional, always_shown: vec![close_search] };
            }
            (Some(_), _) => (vec![choose, open, search], [Some(close_search), None]),
            (None, Page::Start) => (vec![choose, open, search, browse], [None, back_to_run]),
            (None, Page::Gallery) => (vec![choose, language, open, search, new], [Some(start), back_to_run]),
            (None, Page::Topic(..)) => (vec![choose, open, search, browse], [Some(start), back_to_run]),
            (None, Page::Languages(_)) => (vec![choose, open], [None, Some(back)]),
        };
        FooterHints { optional, always_shown: exits.into_iter().flatten().chain([quit]).collect() }
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let one = Constraint::Length(1);
        let [heading, second_row, body, _footer] = Layout::vertical([one, one, Constraint::Fill(1), one]).areas(area);
        self.draw_heading(canvas, heading.inner(Margin::new(1, 0)));
        let subheading = second_row.inner(Margin::new(1, 0));
        match (&self.search, &self.page) {
            (Some(search), _) => search.draw(canvas, subheading, body),
            (None, Page::Start) => self.menu.draw(canvas, subheading, body),
            // The tabs have no margin on the right, since the narrowest window needs that column.
            (None, Page::Gallery) => {
                self.gallery.draw(canvas, Rect { width: subheading.width + 1, ..subheading }, body)
            }
            (None, Page::Topic(topic, list)) => {
                canvas.write(subheading, &topic.summary.into());
                list.draw(canvas, ListAreas::stacked(body), &say!("Examples, in teaching order"));
            }
            (None, Page::Languages(list)) => {
                canvas.write(subheading, &say!("Which language will you write in?"));
                list.draw(canvas, ListAreas::side_by_side(body), &say!("Languages"));
            }
        }
    }

    fn draw_heading(&self, canvas: &mut Canvas, row: Rect) {
        let name = Line::new(TextKind::Title, "mapsto ↦");
        let title = match (&self.search, &self.page) {
            (Some(_), _) => "Search the examples",
            (None, Page::Start) => return canvas.write(row, &say!("{}  Watch a program run, rule by rule.", name)),
            (None, Page::Gallery) => "The gallery",
            (None, Page::Topic(topic, _)) => topic.title,
            (None, Page::Languages(_)) => "A program of your own",
        };
        canvas.write_left_and_right(row, &say!("{}  {}", name, title), &Line::new(TextKind::Rule, START_LINK));
        canvas.set_target(last_columns(row, START_LINK.len()), Target::StartScreen);
    }

    fn choose(&mut self, choice: StartChoice) -> Option<Request> {
        match choice {
            StartChoice::GuidedRun => Some(Request::ConfirmAndLeave(LeaveAction::GuidedRun)),
            StartChoice::Topic(topic) => self.show(Page::Topic(topic, ProgramList::of_examples(topic.examples()))),
            StartChoice::OwnProgram => self.show(Page::Languages(ProgramList::of_languages())),
            StartChoice::OwnLanguage => Some(Request::ConfirmAndLeave(LeaveAction::NewLanguage)),
            StartChoice::Browse => self.show(Page::Gallery),
            StartChoice::Search => {
                self.search.get_or_insert_with(SearchScreen::new).is_typing = true;
                Some(Request::ShowGallery)
            }
        }
    }

    /// Turns to a page. The request tells the app that the screen is a new one, so that the second click of a double
    /// click does not land on it.
    fn show(&mut self, page: Page) -> Option<Request> {
        self.page = page;
        self.search = None;
        Some(Request::ShowGallery)
    }

    /// Whether Esc returns to the run and not to the start screen. The list of languages is a question, which it cancels.
    fn escape_returns_to_run(&self, has_open_run: bool) -> bool {
        has_open_run && !matches!(self.page, Page::Languages(_))
    }
}
