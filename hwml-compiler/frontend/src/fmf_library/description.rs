//! Reads the two kinds of FMF file: a library's list of elements, and one element.

use std::sync::Arc;

use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::source::{FileId, Name, SourceStr, Span};
use hwml_model::syntax::{Body, ComponentDecl, Literal, LiteralKind, SignalDecl, is_identifier};
use rustc_hash::FxHashMap;

use super::xml::{self, Tag};

/// The profile of an `<FMFL>` that names none, and of an instance that picks none.
pub const DEFAULT_PROFILE: &str = "default";

/// A `libraryDescription.xml`.
pub struct LibraryDescription {
    pub name: Name,
    /// Each element's `id` and `path`.
    pub elements: Vec<(Name, Name)>,
    /// Whether elements may be missing because of a reported error.
    pub damaged: bool,
}

/// An `<ElementDescription>`.
pub struct ElementDescription {
    /// Its ports, and its parameters as nodes.
    pub interface: ComponentDecl,
    /// Each profile and its FMFL file. Never empty.
    pub behaviours: Vec<(Name, Name)>,
    /// Its icon files, the largest first.
    pub icons: Vec<Name>,
}

pub fn library(
    text: &str,
    file: FileId,
    diagnostics: &mut Diagnostics,
) -> Option<LibraryDescription> {
    xml::read(text, file, "LibraryDescription", diagnostics, |root, diagnostics| {
        let mut seen = Seen::default();
        let read = |tag: Tag<'_>| {
            let (id, path) = (tag.required("id", diagnostics), tag.required("path", diagnostics));
            Some((seen.once(id?, "element", diagnostics)?, path?))
        };
        let elements: Vec<_> = root.listed("elements", "Element").map(read).collect();
        let damaged = elements.iter().any(Option::is_none);
        Some(LibraryDescription {
            name: root.required("name", diagnostics)?,
            elements: elements.into_iter().flatten().collect(),
            damaged,
        })
    })
}

/// Gives nothing if any part of the element is wrong.
pub fn element(
    text: &str,
    file: FileId,
    diagnostics: &mut Diagnostics,
) -> Option<ElementDescription> {
    xml::read(text, file, "ElementDescription", diagnostics, |root, diagnostics| {
        let mut seen = Seen::default();
        let ports: Vec<_> =
            root.listed("Ports", "Port").map(|tag| port(tag, &mut seen, diagnostics)).collect();
        let parameters: Vec<_> = root
            .listed("Parameters", "Parameter")
            .map(|tag| parameter(tag, &mut seen, diagnostics))
            .collect();
        let behaviours = behaviours(root, diagnostics)?;
        let ports: Vec<_> = ports.into_iter().collect::<Option<_>>()?;
        let (inputs, outputs) =
            ports.into_iter().partition(|port| matches!(port.body, Body::Input(_)));
        let nodes = parameters.into_iter().collect::<Option<_>>()?;
        let icons = root
            .children("Graphics")
            .flat_map(|tag| ["icon64", "icon32", "icon16"].map(|size| tag.attribute(size)));
        let interface = ComponentDecl { inputs, outputs, nodes, ..ComponentDecl::default() };
        Some(ElementDescription { interface, behaviours, icons: icons.flatten().collect() })
    })
}

#[derive(Default)]
struct Seen(FxHashMap<Arc<str>, Span>);

impl Seen {
    fn once(&mut self, name: Name, what: &str, diagnostics: &mut Diagnostics) -> Option<Name> {
        let Some(first) = self.0.insert(name.text.clone(), name.span) else {
            return Some(name);
        };
        let error = Diagnostic::new(
            Code::Schema,
            name.span,
            format!("a second {what} is called `{}`", name.text),
        );
        diagnostics.push(error.also(first, "the other one").help("rename one of them"));
        None
    }
}

fn refuse<T>(value: &Name, expected: &str, diagnostics: &mut Diagnostics) -> Option<T> {
    diagnostics.push(Diagnostic::new(
        Code::Schema,
        value.span,
        format!("expected {expected}, found `{}`", value.text),
    ));
    None
}

fn member_name(tag: Tag<'_>, seen: &mut Seen, diagnostics: &mut Diagnostics) -> Option<Name> {
    match tag.required("name", diagnostics)? {
        name if is_identifier(&name.text) => seen.once(name, "port or parameter", diagnostics),
        name => refuse(&name, "a name of letters, digits and `_`", diagnostics),
    }
}

/// The language's name for an FMF type.
fn type_name(written: Name, diagnostics: &mut Diagnostics) -> Option<Name> {
    let text = match written.text.to_ascii_lowercase().as_str() {
        "real" => "float",
        "int" => "int",
        "bool" => "bool",
        _ => return refuse(&written, "`real`, `int` or `bool`", diagnostics),
    };
    Some(Name { text: text.into(), ..written })
}

fn port(tag: Tag<'_>, seen: &mut Seen, diagnostics: &mut Diagnostics) -> Option<Arc<SignalDecl>> {
    let (name, kind) = (member_name(tag, seen, diagnostics), tag.required("kind", diagnostics));
    let written = tag.attribute("type").unwrap_or(Name { text: "real".into(), span: tag.span() });
    let (type_name, name, kind) = (Some(type_name(written, diagnostics)?), name?, kind?);
    let body = match kind.text.to_ascii_lowercase().as_str() {
        "in" => Body::Input(None),
        "out" => Body::From(SourceStr::verbatim(&name.text, name.span)),
        _ => return refuse(&kind, "`in` or `out`", diagnostics),
    };
    Some(Arc::new(SignalDecl { type_name, ..SignalDecl::new(name, body) }))
}

fn parameter(
    tag: Tag<'_>,
    seen: &mut Seen,
    diagnostics: &mut Diagnostics,
) -> Option<Arc<SignalDecl>> {
    let name = member_name(tag, seen, diagnostics)?;
    let type_name = tag
        .attribute("type")
        .map_or(Some(None), |written| type_name(written, diagnostics).map(Some))?;
    let value = tag
        .attribute("default")
        .map_or(Some(None), |written| literal(&written, diagnostics).map(Some))?;
    let body = Body::Parameter { required: value.is_none() };
    Some(Arc::new(SignalDecl { type_name, value, ..SignalDecl::new(name, body) }))
}

fn literal(written: &Name, diagnostics: &mut Diagnostics) -> Option<Literal> {
    let text = written.text.to_ascii_lowercase();
    let real = || text.parse().ok().filter(|value: &f64| value.is_finite()).map(LiteralKind::Float);
    match text
        .parse()
        .map(LiteralKind::Bool)
        .or(text.parse().map(LiteralKind::Int))
        .ok()
        .or_else(real)
    {
        Some(kind) => Some(Literal { kind, span: written.span }),
        None => refuse(written, "a number such as `2.5`, `True` or `False`", diagnostics),
    }
}

fn behaviours(root: Tag<'_>, diagnostics: &mut Diagnostics) -> Option<Vec<(Name, Name)>> {
    let mut tags: Vec<_> = root.listed("Behavior", "FMFL").map(|tag| (tag, "file")).collect();
    if tags.is_empty() {
        tags.extend(
            root.listed("Behavior", "Source")
                .chain(root.children("Source"))
                .map(|tag| (tag, "fmfl")),
        );
    }
    if tags.is_empty() {
        let error = Diagnostic::new(Code::Schema, root.span(), "this element has no behaviour");
        diagnostics.push(error.help("add `<Behavior><FMFL file=\"…\"/></Behavior>`"));
        return None;
    }
    let mut seen = Seen::default();
    let read = |(tag, attribute): (Tag<'_>, &str)| {
        let file = tag.required(attribute, diagnostics)?;
        let profile = tag
            .attribute("profile")
            .unwrap_or(Name { text: DEFAULT_PROFILE.into(), span: tag.span() });
        Some((seen.once(profile, "profile", diagnostics)?, file))
    };
    tags.into_iter().map(read).collect::<Vec<_>>().into_iter().collect()
}
