//! Provides the example programs in `programs/`, which are built into the binary. A file is `NN-name.ext`, numbered in
//! teaching order. Its first two lines are comments that give its title and what to watch for; the gallery shows those,
//! and the program is the rest. An optional third comment, such as `opens with diagram` or `opens beside name`, says
//! how the stepper is to show the example.

use std::rc::Rc;

use include_dir::{Dir, File, include_dir};

use super::{LANGUAGES, Language, Program, Settings};
use crate::machine::Counterpart;
use crate::source::Source;
use crate::view::Presentation;

static PROGRAMS: Dir = include_dir!("$CARGO_MANIFEST_DIR/programs");

#[derive(Clone)]
pub struct Example {
    pub language: &'static Language,
    pub name: &'static str,
    pub title: &'static str,
    pub watch_for: &'static str,
    pub text: &'static str,
    opening_layout: Option<OpeningLayout>,
}

/// The way in which the stepper shows an example, unless the user asks for another.
#[derive(Clone, Copy)]
enum OpeningLayout {
    View(Presentation),
    Beside(Counterpart),
}

impl OpeningLayout {
    fn from_comment(comment: &str) -> Option<Self> {
        match comment.split_whitespace().skip(1).take(3).collect::<Vec<_>>()[..] {
            ["opens", "with", view] => Presentation::from_name(view).map(Self::View),
            ["opens", "beside", other] => Counterpart::named(other).map(Self::Beside),
            _ => None,
        }
    }
}

impl Example {
    pub fn all() -> Vec<Self> {
        let of_language = |language: &'static Language| {
            let mut files: Vec<_> = PROGRAMS.get_dir(language.id).into_iter().flat_map(Dir::files).collect();
            files.sort_by_key(|file| file.path());
            files.into_iter().filter_map(move |file| Self::read(language, file))
        };
        LANGUAGES.iter().copied().flat_map(of_language).collect()
    }

    /// Finds an example by a path such as `minml/factorial`, with or without the file's extension.
    pub fn named(path: &str) -> Option<Self> {
        let is_it = |example: &Self| {
            [example.path(), format!("{}/{}", example.language.id, example.file_name())]
                .iter()
                .any(|it| it.eq_ignore_ascii_case(path))
        };
        Self::all().into_iter().find(is_it)
    }

    fn read(language: &'static Language, file: &'static File) -> Option<Self> {
        let (_, name) = file.path().file_stem()?.to_str()?.split_once('-')?;
        let mut lines = file.contents_utf8()?.splitn(3, '\n');
        let mut comment = || Some(lines.next()?.split_once(' ')?.1.trim_end().trim_end_matches(" *)"));
        let title = comment()?;
        let watch_for = comment()?;
        let rest = lines.next()?;
        let opening = rest.split_once('\n').and_then(|(third, text)| Some((OpeningLayout::from_comment(third)?, text)));
        Some(Self {
            language,
            name,
            title,
            watch_for,
            text: opening.map_or(rest, |it| it.1),
            opening_layout: opening.map(|it| it.0),
        })
    }

    pub fn view(&self) -> Option<Presentation> {
        if let Some(OpeningLayout::View(view)) = self.opening_layout { Some(view) } else { None }
    }

    pub fn beside(&self) -> Option<Counterpart> {
        if let Some(OpeningLayout::Beside(other)) = self.opening_layout { Some(other) } else { None }
    }

    pub fn path(&self) -> String {
        format!("{}/{}", self.language.id, self.name)
    }

    pub fn file_name(&self) -> String {
        format!("{}.{}", self.name, self.language.extension)
    }

    pub fn program(&self, settings: Settings) -> Program {
        Program { language: self.language, source: Rc::new(Source::new(&self.file_name(), self.text)), settings }
    }
}
