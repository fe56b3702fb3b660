//! A graph as JSON.

use serde_json::{Value, json};

use crate::export::Pen;
use crate::view::diagram::{Graph, Kind, Node, NodeBinding, Reachability};

pub fn json(graph: &Graph, step: u64, pen: Pen) -> Value {
    let nodes: Vec<_> = graph.nodes.iter().map(|it| node(it, graph, pen)).collect();
    json!({"step": step, "omitted": graph.omitted, "nodes": nodes})
}

fn node(node: &Node, graph: &Graph, pen: Pen) -> Value {
    let mut object = json!({"id": node.id.to_string(), "kind": node.id.kind.name(), "label": pen.bare(&node.label)});
    let link = node.link.map(|link| link.to_string());
    let target = |entry: &NodeBinding| graph.target_of(entry).map(|to| to.id.to_string());
    let add_held = |object: &mut Value, entry: &NodeBinding| {
        let held: Vec<_> = graph.held_by(entry).map(|held| held.id.to_string()).collect();
        if !held.is_empty() {
            object["holds"] = held.into();
        }
    };
    match node.id.kind {
        Kind::Environment => {
            let binding = |entry: &NodeBinding| {
                let mut binding = match target(entry) {
                    Some(to) => json!({"name": pen.bare(&entry.name), "to": to}),
                    None => json!({"name": pen.bare(&entry.name), "value": pen.bare(&entry.value.text)}),
                };
                add_held(&mut binding, entry);
                binding
            };
            object["parent"] = link.into();
            object["current"] = (node.standing == Reachability::Current).into();
            object["bindings"] = node.entries.iter().map(binding).collect();
        }
        Kind::Closure => object["environment"] = link.into(),
        Kind::Location => {
            object["value"] = node.entries.first().map(|entry| pen.bare(&entry.value.text)).into();
            if let Some(to) = node.entries.first().and_then(target) {
                object["to"] = to.into();
            }
            for content in &node.entries {
                add_held(&mut object, content);
            }
        }
    }
    if !node.captions.is_empty() {
        object["captions"] = node.captions.iter().map(|caption| pen.bare(caption)).collect();
    }
    if let Some(control) = &node.control {
        object["control"] = pen.bare(&control.to).into();
        object["returned"] = control.returned.as_ref().map(|value| pen.bare(value)).into();
    }
    match node.standing {
        Reachability::Waiting(frame) => object["frame"] = frame.into(),
        Reachability::Unreachable => object["reachable"] = false.into(),
        Reachability::Current | Reachability::Reachable => {}
    }
    object
}
