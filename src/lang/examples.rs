//! The programs in `programs/`, built into the binary.
//!
//! A file is `NN-name.ext`, numbered in teaching order. Its first two lines are comments that give its
//! title and what to watch for; the gallery shows those, and the program is the rest.

use std::rc::Rc;

use include_dir::{Dir, File, include_dir};

use super::{LANGUAGES, Language, Program, Settings};
use crate::source::Source;

static PROGRAMS: Dir = include_dir!("$CARGO_MANIFEST_DIR/programs");

#[derive(Clone)]
pub struct Example {
    pub language: &'static Language,
    pub name: &'static str,
    pub title: &'static str,
    pub watch_for: &'static str,
    pub text: &'static str,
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

    /// By `minml/factorial`, with or without the file's extension.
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
        let (title, watch_for) = (comment()?, comment()?);
        Some(Self { language, name, title, watch_for, text: lines.next()? })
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
