//! Resolving `_types`, which are global.

use std::sync::Arc;

use hwml_model::design::{ArrayType, EnumType, Field, NamedType, StructType, Type};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics, listed, nearest, too_many_signals};
use hwml_model::sorting::Sorting;
use hwml_model::source::{MAX_DEPTH, MAX_SIGNALS, Name, SourceStr, Sources};
use hwml_model::syntax::{LiteralKind, SignalDecl, TypeDecl, TypeShape};
use rustc_hash::FxHashMap;

use super::extent::written_count;
use super::in_place::{InPlace, too_deep};
use super::project::{ENTRY, Project, each_module};

const BUILT_IN: [(&str, Type); 4] =
    [("float", Type::FLOAT), ("int", Type::INT), ("bool", Type::BOOL), ("string", Type::TEXT)];

#[derive(Clone)]
pub(super) struct TypeTable<'p> {
    decls: FxHashMap<&'p str, &'p TypeDecl>,
    /// Each with how many levels it nests.
    resolved: FxHashMap<&'p str, (Type, usize)>,
    open: Vec<&'p str>,
    is_damaged: bool,
}

impl<'p> TypeTable<'p> {
    pub fn new(
        project: &'p Project,
        sources: &Sources,
        diagnostics: &mut Diagnostics,
    ) -> (Self, Vec<NamedType>) {
        let mut all: Vec<&TypeDecl> = Vec::new();
        each_module(&project.files[ENTRY].module, &mut |module| all.extend(&module.types));
        // The entry file's types replace those of `_types.hwml.json`.
        let own = all.len();
        for shared in &project.shared.types {
            if !all[..own].iter().any(|decl| decl.name.text == shared.name.text) {
                all.push(shared);
            }
        }
        for file in project.files.iter().skip(1) {
            each_module(&file.module, &mut |module| all.extend(&module.types));
        }

        let is_damaged =
            project.shared.damaged || project.files.iter().any(|file| file.module.damaged);
        let mut table = Self {
            decls: FxHashMap::default(),
            resolved: FxHashMap::default(),
            open: Vec::new(),
            is_damaged,
        };
        all.retain(|decl| table.declare(decl, sources, diagnostics));
        let resolve = |decl: &TypeDecl| NamedType {
            name: decl.name.clone(),
            ty: table.get(&decl.name, diagnostics),
            desc: decl.desc.clone(),
        };
        let types = all.into_iter().map(resolve).collect();
        (table, types)
    }

    /// Returns whether the type is new. Several files may define the same type, if they define it
    /// identically.
    fn declare(
        &mut self,
        decl: &'p TypeDecl,
        sources: &Sources,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        let name = &decl.name;
        let error = |message: String| Diagnostic::new(Code::Schema, name.span, message);
        if BUILT_IN.iter().any(|(built_in, _)| *built_in == &*name.text) {
            diagnostics.push(
                error(format!("`{}` is a built-in type", name.text)).help("choose another name"),
            );
            return false;
        }
        let first = *self.decls.entry(&name.text).or_insert(decl);
        let is_new = std::ptr::eq(first, decl);
        if !is_new && spelling(first, sources) != spelling(decl, sources) {
            let help = "types are global: rename one, or keep one in `_types.hwml.json`";
            let error = error(format!("the type `{}` is defined twice, differently", name.text));
            diagnostics.push(error.also(first.name.span, "first defined here").help(help));
        }
        is_new
    }

    pub fn get(&mut self, name: &Name, diagnostics: &mut Diagnostics) -> Type {
        self.resolve(name, diagnostics).0
    }

    fn resolve(&mut self, name: &Name, diagnostics: &mut Diagnostics) -> (Type, usize) {
        if let Some((_, ty)) = BUILT_IN.into_iter().find(|(built_in, _)| *built_in == &*name.text) {
            return (ty, 0);
        }
        if let Some(written) = InPlace::parse(name) {
            return self.in_place(&written, diagnostics);
        }
        if let Some(known) = self.resolved.get(&*name.text) {
            return known.clone();
        }
        let Some(&decl) = self.decls.get(&*name.text) else {
            if !self.is_damaged {
                diagnostics.push(self.unknown(name));
            }
            return (Type::Broken, 0);
        };

        let outcome = if self.open.contains(&&*name.text) {
            let message = format!("the type `{}` contains itself", name.text);
            Err(Diagnostic::new(Code::Schema, name.span, message)
                .help("a value has a fixed size; use an array of parts"))
        } else if self.open.len() == MAX_DEPTH {
            Err(too_deep(name.span))
        } else {
            self.open.push(&decl.name.text);
            let (ty, height) = self.build(decl, diagnostics);
            self.open.pop();
            match ty.size() as u64 {
                _ if height > MAX_DEPTH => Err(too_deep(name.span)),
                0..=MAX_SIGNALS => Ok((ty, height)),
                _ => Err(too_many_signals(decl.name.span)),
            }
        };
        let resolved = outcome.unwrap_or_else(|error| {
            diagnostics.push(error);
            (Type::Broken, 0)
        });
        self.resolved.insert(&decl.name.text, resolved.clone());
        resolved
    }

    /// An array type that is written in place, with plain numbers for its lengths.
    fn in_place(&mut self, written: &InPlace, diagnostics: &mut Diagnostics) -> (Type, usize) {
        let (element, height) = self.resolve(&written.element, diagnostics);
        let length = |text: &SourceStr| {
            written_count(text).map(|length| length as usize).ok_or_else(|| {
                let message = "in `_types`, a length must be a plain number above zero";
                let help = "types are global; only a signal's own `type` can name a constant";
                Box::new(Diagnostic::new(Code::Schema, text.span, message).help(help))
            })
        };
        let shape: Result<Vec<usize>, _> = written.lengths.iter().map(length).collect();
        match shape.and_then(|shape| written.array(element, &shape)) {
            Ok(ty) => (ty, height + written.lengths.len()),
            Err(error) => {
                diagnostics.push(*error);
                (Type::Broken, 0)
            }
        }
    }

    fn build(&mut self, decl: &TypeDecl, diagnostics: &mut Diagnostics) -> (Type, usize) {
        let name = decl.name.text.clone();
        match &decl.shape {
            TypeShape::Broken => (Type::Broken, 0),
            TypeShape::Enum(values) => {
                (Type::Enum(Arc::new(EnumType::new(decl.name.clone(), values.clone()))), 0)
            }
            TypeShape::Array { element, length, default } => {
                match self.resolve(element, diagnostics) {
                    (Type::Broken, _) => (Type::Broken, 0),
                    (element, height) => {
                        let array = ArrayType {
                            element,
                            length: *length,
                            name: Some(name),
                            default: default.clone(),
                        };
                        (Type::Array(Arc::new(array)), height + 1)
                    }
                }
            }
            TypeShape::Struct(decls) => {
                let (mut fields, mut size, mut height) = (Vec::new(), 0_usize, 0);
                for decl in decls {
                    let (ty, below) = self.field_type(decl, diagnostics);
                    let offset = size;
                    (size, height) = (size.saturating_add(ty.size()), height.max(below));
                    fields.push(Field { decl: decl.clone(), ty, offset });
                }
                match fields.iter().any(|field| field.ty == Type::Broken) {
                    true => (Type::Broken, 0),
                    false => {
                        (Type::Struct(Arc::new(StructType { name, fields, size })), height + 1)
                    }
                }
            }
        }
    }

    fn field_type(&mut self, field: &SignalDecl, diagnostics: &mut Diagnostics) -> (Type, usize) {
        match (&field.type_name, field.value.as_ref().map(|default| &default.kind)) {
            (Some(name), _) => self.resolve(name, diagnostics),
            (None, _) if field.damaged => (Type::Broken, 0),
            (None, Some(LiteralKind::Bool(_))) => (Type::BOOL, 0),
            (None, Some(LiteralKind::Text(_))) => (Type::TEXT, 0),
            (None, _) => (Type::FLOAT, 0),
        }
    }

    fn unknown(&self, name: &Name) -> Diagnostic {
        let mut own: Vec<&str> = self.decls.keys().copied().collect();
        own.order();
        let known = BUILT_IN.iter().map(|(name, _)| *name).chain(own);
        let meant = match name.text.to_lowercase().as_str() {
            "double" | "real" | "number" | "f32" | "f64" => Some("float"),
            "integer" | "i32" | "i64" | "u8" | "u16" | "u32" => Some("int"),
            "boolean" => Some("bool"),
            "str" | "text" => Some("string"),
            _ => nearest(&name.text, known.clone()),
        };
        Diagnostic::new(Code::UnknownType, name.span, format!("there is no type `{}`", name.text))
            .did_you_mean(name.span, meant, || match name.text.contains('[') {
                true => "write an array as `float[3]`, and 4 rows of 2 as `float[4][2]`".to_owned(),
                false => format!("define it in `_types`, or use one of {}", listed(known)),
            })
    }
}

/// All that a type means, as text without layout.
fn spelling(decl: &TypeDecl, sources: &Sources) -> String {
    let spans = match &decl.shape {
        TypeShape::Broken => Vec::new(),
        TypeShape::Enum(values) => values.iter().map(|value| Some(value.span)).collect(),
        TypeShape::Array { element, default, .. } => {
            vec![Some(element.span), default.as_ref().map(|default| default.span)]
        }
        TypeShape::Struct(fields) => {
            let spans = |field: &Arc<SignalDecl>| {
                let [name, ty, unit] =
                    [Some(&field.name), field.type_name.as_ref(), field.unit.as_ref()]
                        .map(|name| name.map(|name| name.span));
                [name, ty, unit, field.value.as_ref().map(|default| default.span)]
            };
            fields.iter().flat_map(spans).collect()
        }
    };
    let length = match decl.shape {
        TypeShape::Array { length, .. } => length,
        _ => 0,
    };
    let words = spans
        .into_iter()
        .map(|span| span.map_or("", |span| sources.text(span)).replace(char::is_whitespace, ""));
    words.chain([length.to_string()]).collect::<Vec<_>>().join("|")
}
