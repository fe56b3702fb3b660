//! `mapsto-bundle MODULE PARTS PAGE` makes one HTML file from the compiled module and the folder of the page's parts.
//! Beside that file it writes `bindings.d.ts`, the module's types, against which the page's scripts are checked.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use wasm_bindgen_cli_support::Bindgen;

const BEST_COMPRESSION: u8 = 9;

fn main() -> Result<()> {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [module, parts, page] = paths.as_slice() else { bail!("usage: mapsto-bundle MODULE PARTS PAGE") };
    let mut bound = Bindgen::new()
        .input_path(module)
        .no_modules(true)?
        .typescript(true)
        .remove_name_section(true)
        .generate_output()?;
    let foreign = bound.wasm().imports.iter().find(|import| import.module == "env");
    if let Some(import) = foreign {
        bail!("the module needs `{}`, which no browser has", import.name);
    }
    let module = STANDARD.encode(compress_to_vec_zlib(&bound.wasm_mut().emit_wasm(), BEST_COMPRESSION));
    let mut html = String::new();
    for line in read(&parts.join("index.html"))?.lines() {
        match line.trim().strip_prefix("/* include ").and_then(|rest| rest.strip_suffix(" */")) {
            Some("the module") => html += &module,
            Some("the bindings") => html += inlinable(bound.js())?,
            Some(name) => html += inlinable(&read(&parts.join(name))?)?,
            None => html += line,
        }
        html.push('\n');
    }
    fs::write(page, &html).with_context(|| format!("cannot write {}", page.display()))?;
    let types = page.with_file_name("bindings.d.ts");
    let declarations = bound.ts().context("wasm-bindgen has made no types")?;
    fs::write(&types, declarations).with_context(|| format!("cannot write {}", types.display()))?;
    println!("{}: {:.2} MB", page.display(), html.len() as f64 / 1e6);
    Ok(())
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

fn inlinable(text: &str) -> Result<&str> {
    for ending in ["</script", "</style", "<!--"] {
        ensure!(!text.contains(ending), "a part of the page has `{ending}`, which would end its element");
    }
    Ok(text)
}
