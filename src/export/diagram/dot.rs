//! A graph for Graphviz to lay out.

use crate::export::Pen;
use crate::export::svg::{isolating, xml_text};
use crate::view::Line;
use crate::view::diagram::{Dialect, Graph, Kind, Node, NodeBinding, Reachability};

pub fn dot(graph: &Graph, pen: Pen) -> String {
    let mut statements = vec![r#"graph [rankdir=BT]"#.to_owned(), r#"node [fontname="monospace"]"#.to_owned()];
    for node in &graph.nodes {
        let style = match node.standing {
            Reachability::Current => ", penwidth=2.5",
            Reachability::Unreachable => ", color=gray60, fontcolor=gray50",
            Reachability::Waiting(_) | Reachability::Reachable => "",
        };
        statements.push(format!("{} [{}{style}]", node.id, look(node, graph, pen)));
        let link = node.link.filter(|&link| graph.node(link).is_some());
        statements.extend(link.map(|link| format!("{} -> {link}", node.id)));
        for (index, entry) in node.entries.iter().enumerate() {
            for Node { id: to, .. } in graph.target_of(entry).into_iter().chain(graph.held_by(entry)) {
                // A closure points back at an environment, and that arrow alone decides which stands higher.
                let has_rank = to.kind != Kind::Closure;
                statements.push(format!("{}:b{index}:e -> {to} [color=\"#1f5fbf\", constraint={has_rank}]", node.id));
            }
        }
    }
    if graph.omitted > 0 {
        statements.push(format!("label=\"+ at least {} more, omitted\"", graph.omitted));
    }
    format!("digraph environments {{\n{}}}\n", statements.iter().map(|it| format!("  {it};\n")).collect::<String>())
}

fn look(node: &Node, graph: &Graph, pen: Pen) -> String {
    let notation = pen.notation().in_styles();
    let text =
        |line: &Line| notation.line(line).fragments.iter().map(|run| isolating(run, escaped)).collect::<String>();
    let captions: Vec<_> = node.captions.iter().map(text).collect();
    let row = |(index, entry): (usize, &NodeBinding)| {
        let value = if graph.target_of(entry).is_some() { String::new() } else { text(&entry.value.text) };
        let name = match (node.id.kind, graph.dialect) {
            (Kind::Location, _) => format!("{} ", text(&node.label)),
            (_, Dialect::Plain) => format!("{} = ", text(&entry.name)),
            (_, Dialect::BenGurion) => format!("{}:", text(&entry.name)),
        };
        format!("<tr><td port=\"b{index}\" align=\"left\">{name}{value}</td></tr>")
    };
    let rows: String = node.entries.iter().enumerate().map(row).collect();
    let plain_row = |words: String| format!("<tr><td align=\"left\">{words}</td></tr>");
    let table = |rows: String| format!("label=<<table border=\"0\" cellspacing=\"0\">{rows}</table>>");
    match node.id.kind {
        Kind::Environment => {
            let title = plain_row(format!("<b>{} </b>{}", text(&node.label), captions.join(" ")));
            let more = (node.unlisted > 0).then(|| plain_row(format!("+ {} more", node.unlisted)));
            let control = node.control.as_ref().map(|control| {
                plain_row(format!(
                    "<i>..&gt; {} {}</i>",
                    text(&control.to),
                    control.returned.as_ref().map(text).unwrap_or_default()
                ))
            });
            format!("shape=box, {}", table(title + &rows + &more.unwrap_or_default() + &control.unwrap_or_default()))
        }
        Kind::Closure => format!("shape=ellipse, {}", table(captions.into_iter().map(plain_row).collect())),
        Kind::Location => format!("shape=box, style=rounded, {}", table(rows)),
    }
}

/// For an HTML label, in which Graphviz also gives a meaning to a backslash.
fn escaped(text: &str) -> String {
    xml_text(text).replace('"', "&quot;").replace('\\', r"\\").replace(']', "&#93;")
}
