//! Finds which files of a crate import from which, by reading the paths in their code. A name that a module only
//! exports again counts as an import from the file that defines it. Tests are left out.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The names of the modules from the crate's root down to a module or an item.
type ModulePath = Vec<String>;

struct Module {
    file: PathBuf,
    /// Each path that the module mentions, from the crate's root.
    mentions: Vec<ModulePath>,
    /// Each path that the module exports again, from the crate's root.
    exports: Vec<ModulePath>,
}

/// Returns each pair of different files of which the first imports from the second.
pub fn between_files(source_folder: &Path) -> Vec<(PathBuf, PathBuf)> {
    let modules: BTreeMap<_, _> = super::files_in(source_folder)
        .into_iter()
        .filter(|(file, _)| !file.ends_with("main.rs") && !file.starts_with(source_folder.join("testing")))
        .map(|(file, text)| read_module(source_folder, file, &text))
        .collect();
    let mut pairs = Vec::new();
    for module in modules.values() {
        let used = module.mentions.iter().filter_map(|path| defining_file(&modules, path));
        pairs.extend(used.filter(|used| *used != module.file).map(|used| (module.file.clone(), used.to_owned())));
    }
    pairs
}

/// Returns the file that defines the item at a path, or `None` if the path names a folder.
fn defining_file<'a>(modules: &'a BTreeMap<ModulePath, Module>, path: &[String]) -> Option<&'a Path> {
    let (depth, module) = (0..=path.len()).rev().find_map(|depth| Some((depth, modules.get(&path[..depth])?)))?;
    let Some(item) = path.get(depth) else {
        return (!module.file.ends_with("mod.rs")).then_some(&module.file);
    };
    match module.exports.iter().find(|export| export.last() == Some(item)) {
        Some(export) => defining_file(modules, export),
        None => Some(&module.file),
    }
}

fn read_module(source_folder: &Path, file: PathBuf, text: &str) -> (ModulePath, Module) {
    let relative = file.strip_prefix(source_folder).unwrap().with_extension("");
    let names = relative.iter().map(|name| name.to_str().unwrap().to_owned());
    let own_path: ModulePath = names.filter(|name| name != "mod" && name != "lib").collect();
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
    let code = code.replace("::", " :: ").replace('{', " { ").replace('}', " } ").replace(';', " ; ");
    let tokens: Vec<_> =
        code.split(|c: char| !c.is_alphanumeric() && !"_:{};".contains(c)).filter(|token| !token.is_empty()).collect();
    let children: Vec<_> = tokens.windows(2).filter(|pair| pair[0] == "mod").map(|pair| pair[1]).collect();

    let mut module = Module { file, mentions: Vec::new(), exports: Vec::new() };
    let mut rest = tokens.as_slice();
    while let Some(first) = rest.first() {
        let is_within_the_crate = ["crate", "super", "self"].contains(first) || children.contains(first);
        if rest.get(1) != Some(&"::") {
            rest = &rest[1..];
            continue;
        }
        let before = &tokens[..tokens.len() - rest.len()];
        let paths = read_paths(&mut rest, own_path.clone());
        match before {
            _ if !is_within_the_crate => {}
            [.., "pub", "use"] | [.., "pub", _, "use"] => module.exports.extend(paths),
            _ => module.mentions.extend(paths),
        }
    }
    (own_path, module)
}

/// Takes a path off the front of `tokens`, and returns each path that its braces spell out, counted from `base`.
fn read_paths(tokens: &mut &[&str], mut base: ModulePath) -> Vec<ModulePath> {
    while let Some((&token, rest)) = tokens.split_first() {
        *tokens = rest;
        match token {
            "{" => {
                let mut paths = Vec::new();
                while tokens.first().is_some_and(|token| *token != "}") {
                    paths.extend(read_paths(tokens, base.clone()));
                }
                *tokens = tokens.get(1..).unwrap_or(&[]);
                return paths;
            }
            "crate" => base.clear(),
            "super" => base.truncate(base.len().saturating_sub(1)),
            "self" => {}
            name => base.push(name.to_owned()),
        }
        match tokens {
            ["::", rest @ ..] => *tokens = rest,
            ["as", _, rest @ ..] => {
                *tokens = rest;
                break;
            }
            _ => break,
        }
    }
    vec![base]
}
