//! Encodes a run at one step as the fragment of a web address, which is the part after `#`, and decodes it again. Users
//! store these links, so `docs/web.md` fixes the format.

mod error;
mod fields;
mod packing;
mod rules;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use error::LinkError;

use self::fields::Fields;
use crate::export::Theme;
use crate::lang::{Beside, Language, Program, Settings};
use crate::machine::{Counterpart, DEFAULT_MAX_STEPS, Grain, Model, Strategy};
use crate::source::Source;
use crate::stepper::{OverlayKind, ViewOptions};
use crate::view::{Folding, Presentation};

const FIRST_VERSION: u64 = 1;
/// The version of a link that a page of the first version would run wrongly, as it knows nothing of rule files.
const VERSION_WITH_RULES: u64 = 2;
/// The highest step limit that a link may set, since opening a link runs its program without asking.
pub const MAX_LINKED_STEPS: u64 = 10 * DEFAULT_MAX_STEPS;
/// Mail or a course site may cut a longer address short.
pub const LONG_ADDRESS: usize = 8000;
const MAX_NAME_CHARS: usize = 255;
const END: &str = "end";
const FOLDINGS: [(Folding, &str); 2] = [(Folding::Folded, "yes"), (Folding::Unfolded, "no")];

#[derive(Clone)]
pub struct Link {
    pub program: Program,
    /// The step to open at. `u64::MAX` means the last step, whatever its number.
    pub step: u64,
    pub view_options: ViewOptions,
    pub overlay: Option<OverlayKind>,
    pub theme: Theme,
}

impl Link {
    /// Returns a link to a program's first step, with the default view.
    pub fn to(program: Program) -> Self {
        Self { program, step: 0, view_options: ViewOptions::default(), overlay: None, theme: Theme::Auto }
    }

    /// Returns the link's whole address, given the address of the web page.
    pub fn address_on_page(&self, page: &str) -> String {
        let (page, _) = page.split_once('#').unwrap_or((page, ""));
        format!("{}#{}", fields::escape_address(page.trim()), self.fragment())
    }

    /// Returns the part after `#`, leaving out the fields that have their defaults. The program's text comes last, so
    /// that its checksum reveals a link that was cut short.
    pub fn fragment(&self) -> String {
        let Self { program, step, view_options, overlay, theme } = self;
        let Settings { input, strategy, machine, beside, without, max_steps, folding: _ } = &program.settings;
        let step = if *step == u64::MAX { END.to_owned() } else { step.to_string() };
        let max_steps = (*max_steps != DEFAULT_MAX_STEPS).then(|| max_steps.to_string());
        let fold = FOLDINGS.into_iter().find(|(folding, _)| view_options.folding == Some(*folding));
        let beside_language = match beside {
            Some(Beside::Language(language)) => Some(*language),
            Some(Beside::Machine(_)) | None => None,
        };
        let own_rules = rules::packed(program.language);
        let without = (!without.is_empty()).then(|| without.join(","));
        let has_rules = own_rules.is_some() || beside_language.is_some() || without.is_some();
        let version = if has_rules { VERSION_WITH_RULES } else { FIRST_VERSION };
        let mut fields = fields::serialise(&[
            ("v", Some(&version.to_string())),
            ("lang", Some(program.language.exact_name())),
            ("name", program.source.has_a_file_name().then(|| program.short_name())),
            ("input", input.as_deref()),
            ("strategy", strategy.map(Strategy::name)),
            ("machine", machine.map(Model::name)),
            ("beside", beside.map(Beside::name)),
            ("without", without.as_deref()),
            ("max-steps", max_steps.as_deref()),
            ("view", unless_default(view_options.presentation, Presentation::Machine).map(Presentation::name)),
            ("grain", unless_default(view_options.grain, Grain::Rule).map(Grain::name)),
            ("fold", fold.map(|(_, name)| name)),
            ("open", overlay.and_then(OverlayKind::name)),
            ("theme", unless_default(*theme, Theme::Auto).map(Theme::name)),
            ("step", Some(&step)),
        ]);
        for (field, packed) in [("rules", own_rules), ("beside-rules", beside_language.and_then(rules::packed))] {
            fields.extend(packed.map(|packed| format!("&{field}={packed}")));
        }
        format!("{fields}&text={}", packing::packed(&program.source))
    }

    /// Returns the part after `#`, if a pasted text is a link and not a program. The link may still be damaged.
    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    pub fn fragment_in(text: &str) -> Option<&str> {
        let (page, fragment) = text.trim().split_once('#')?;
        // Mail may have broken the rest of the link over several lines.
        let start = fragment.split(char::is_whitespace).next()?;
        let has_a_version = Fields::read(start).is_ok_and(|fields| !matches!(fields.get("v"), Ok(None)));
        let is_a_link = !page.contains(char::is_whitespace) && (fragment.starts_with("v=") || has_a_version);
        is_a_link.then_some(fragment)
    }

    /// Decodes a fragment. Unknown fields are ignored, so that a later release can add fields.
    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    pub fn read(fragment: &str) -> Result<Self, LinkError> {
        let fields = Fields::read(fragment)?;
        let has_rules = match fields.parsed("v", |number| number.parse::<u64>().ok())? {
            Some(FIRST_VERSION) => false,
            Some(VERSION_WITH_RULES) => true,
            Some(later) if later > VERSION_WITH_RULES => return Err(LinkError::NewerVersion(later)),
            _ => return Err(LinkError::NotALink),
        };
        let text = packing::unpacked_program(fields.get("text")?.ok_or(LinkError::CutShort)?)?;
        // The first version ignores the later fields, as it does any that it does not know.
        let later_field = |field| if has_rules { fields.get(field) } else { Ok(None) };
        let language = match later_field("rules")? {
            Some(packed) => carried_language(&fields, "lang", packed)?,
            None => fields.parsed("lang", Language::named)?.ok_or(LinkError::MissingField("lang"))?,
        };
        let beside = match later_field("beside-rules")? {
            Some(packed) => Some(Beside::Language(carried_language(&fields, "beside", packed)?)),
            None => fields.parsed("beside", |name| {
                let built_in = || Language::named(name).filter(|_| has_rules).map(Beside::Language);
                Counterpart::named(name).map(Beside::Machine).or_else(built_in)
            })?,
        };
        let without = later_field("without")?.into_iter().flat_map(|names| names.split(','));
        let name = fields.get("name")?.and_then(file_name).unwrap_or_else(|| language.untitled());
        let max_steps = fields.parsed("max-steps", |number| number.parse::<u64>().ok())?;
        let settings = Settings {
            without: without.map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned).collect(),
            input: fields.get("input")?.map(str::to_owned),
            strategy: fields.parsed("strategy", Strategy::named)?,
            machine: fields.parsed("machine", Model::named)?,
            beside,
            max_steps: max_steps.unwrap_or(DEFAULT_MAX_STEPS).min(MAX_LINKED_STEPS),
            folding: Folding::default(),
        };
        let folding = |name: &str| FOLDINGS.into_iter().find(|(_, known)| *known == name).map(|(folding, _)| folding);
        let view_options = ViewOptions {
            presentation: fields.parsed("view", Presentation::from_name)?.unwrap_or_default(),
            grain: fields.parsed("grain", Grain::named)?.unwrap_or_default(),
            folding: fields.parsed("fold", folding)?,
        };
        let step = |text: &str| if text == END { Some(u64::MAX) } else { text.parse().ok() };
        Ok(Self {
            program: Program { language, source: Rc::new(Source::new(&name, &text)), settings },
            step: fields.parsed("step", step)?.unwrap_or(0),
            view_options,
            // A later release may have more overlays, and the run is worth showing without one.
            overlay: fields.get("open")?.and_then(OverlayKind::named),
            theme: fields.parsed("theme", Theme::from_name)?.unwrap_or(Theme::Auto),
        })
    }
}

/// Returns the language of rule files that a link carries. `name_field` is the field that names the first file.
fn carried_language(fields: &Fields, name_field: &'static str, packed: &str) -> Result<&'static Language, LinkError> {
    let stem = fields.parsed(name_field, file_name)?.ok_or(LinkError::MissingField(name_field))?;
    rules::unpacked(&stem, packed)
}

fn unless_default<T: PartialEq>(value: T, usual: T) -> Option<T> {
    (value != usual).then_some(value)
}

/// Returns the name without any folders, since it may be offered as the name to save the program under.
fn file_name(given: &str) -> Option<String> {
    let name = given.rsplit(['/', '\\']).next()?;
    (!name.is_empty()).then(|| name.chars().take(MAX_NAME_CHARS).collect())
}
