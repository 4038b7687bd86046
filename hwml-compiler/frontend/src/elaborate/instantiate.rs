//! Creates every scope and signal. They have names after this, but no values yet.

use std::sync::Arc;

use hwml_model::design::{
    Definition, ROOT, Role, Scope, ScopeId, ScopeKind, Signal, SignalId, Type,
};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::ids::IdVec;
use hwml_model::source::{Name, SourceStr};
use hwml_model::syntax::{Body, ComponentDecl, Entry, ImportDecl, ModuleDecl, SignalDecl, UseDecl};

use super::file_names::{inside_root, without_extension};
use super::project::{ENTRY, FileIndex};
use super::settings::Config;
use super::{Elaborator, Member, Names};

impl<'p> Elaborator<'p, '_> {
    pub(super) fn instantiate(&mut self, config: &Config<'_>) {
        let project = self.project;
        let root = Scope {
            path: "".into(),
            parent: None,
            kind: ScopeKind::Module,
            is_sim: false,
            is_block: false,
            instance: None,
            element: None,
        };
        self.design.scopes.push(root);
        self.names.push(Names::default());
        // A file that is only linkages has no settings, and may use their names.
        if !project.is_plain {
            self.add_settings(ROOT, "_config", &config.constants, config.is_damaged);
            if project.files[ENTRY].module.meta.is_none() {
                self.add_settings(ROOT, "_meta", &[], config.is_damaged);
            }
        }
        self.fill(ROOT, &project.files[ENTRY].module);

        // An import adds modules to the list, whose own imports are then reached.
        let mut shared = project.files.parallel(None);
        shared[ENTRY] = Some(ROOT);
        let mut next = 0;
        while let Some(&(scope, module)) = self.modules.get(next) {
            for import in &module.imports {
                self.import(scope, import, &mut shared);
            }
            next += 1;
        }
    }

    fn import(
        &mut self,
        into: ScopeId,
        import: &ImportDecl,
        shared: &mut IdVec<FileIndex, Option<ScopeId>>,
    ) {
        let written =
            inside_root(&import.path.text).unwrap_or_else(|| import.path.text.to_string());
        let path = without_extension(&written);
        let file: Option<FileIndex> = self.project.target(&import.path);
        let known = file.map_or(self.imports.get(path).copied(), |file| shared[file]);
        let scope = known.unwrap_or_else(|| {
            let scope = self.add_scope(ROOT, path, ScopeKind::Import);
            match file {
                Some(file) => {
                    shared[file] = Some(scope);
                    self.fill(scope, &self.project.files[file].module);
                }
                None => self.names[scope].is_damaged = true,
            }
            scope
        });
        self.imports.insert(path.to_owned(), scope);
        if let Some(alias) = &import.alias {
            self.names[into].aliases.insert(alias.text.clone(), scope);
        }
    }

    fn add_scope(&mut self, parent: ScopeId, name: &str, kind: ScopeKind) -> ScopeId {
        let outer = &self.design.scopes[parent];
        let path: Arc<str> =
            if parent == ROOT { name.into() } else { format!("{}/{name}", outer.path).into() };
        let is_sim = outer.is_sim || name.split('/').any(|step| step.starts_with("sim_"));
        let instance =
            if kind == ScopeKind::Instance { Some(path.clone()) } else { outer.instance.clone() };
        self.design.scopes.push(Scope {
            path,
            parent: Some(parent),
            kind,
            is_sim,
            is_block: false,
            instance,
            element: None,
        });
        self.names.push(Names::default())
    }

    pub(super) fn add_child(&mut self, parent: ScopeId, name: &Name, kind: ScopeKind) -> ScopeId {
        let scope = self.add_scope(parent, &name.text, kind);
        self.declare(parent, name, Member::Scope(scope));
        self.names[scope].key = Some(name.clone());
        scope
    }

    pub(super) fn add_signal(
        &mut self,
        scope: ScopeId,
        decl: &Arc<SignalDecl>,
        role: Role,
    ) -> SignalId {
        let declared_type = match &decl.type_name {
            Some(name) => Some(self.named_type(scope, name)),
            None => decl.damaged.then_some(Type::Broken),
        };
        let (decl, definition) = (decl.clone(), Definition::Broken);
        let signal = Signal {
            decl,
            scope,
            role,
            declared_type,
            definition,
            is_external: false,
            range: None,
            clamp: None,
            conditions: Vec::new(),
        };
        self.design.signals.push(signal)
    }

    pub(super) fn add_member(
        &mut self,
        scope: ScopeId,
        decl: &Arc<SignalDecl>,
        role: Role,
    ) -> SignalId {
        let role = if matches!(decl.body, Body::Input(_)) { Role::Input } else { role };
        let signal = self.add_signal(scope, decl, role);
        self.declare(scope, &decl.name, Member::Signal(signal));
        signal
    }

    fn declare(&mut self, scope: ScopeId, name: &Name, member: Member) {
        let first = *self.names[scope].members.entry(name.text.clone()).or_insert(member);
        if first != member {
            let what = match self.design.scopes[scope].kind {
                ScopeKind::Component => "both an input and a node",
                _ => "two things in this module",
            };
            let mut error =
                Diagnostic::new(Code::Schema, name.span, format!("`{}` names {what}", name.text));
            if let Member::Signal(first) = first {
                error = error.also(self.design.signals[first].span(), "the other one");
            }
            self.report(scope, error.help("rename one of them"));
        }
    }

    fn add_settings(
        &mut self,
        parent: ScopeId,
        name: &str,
        constants: &[Arc<SignalDecl>],
        is_damaged: bool,
    ) {
        let scope = self.add_scope(parent, name, ScopeKind::Settings);
        self.names[parent].members.insert(name.into(), Member::Scope(scope));
        self.names[scope].is_damaged = is_damaged;
        for decl in constants {
            self.add_member(scope, decl, Role::Setting);
        }
    }

    fn fill(&mut self, scope: ScopeId, module: &'p ModuleDecl) {
        self.modules.push((scope, module));
        self.names[scope].is_damaged = module.damaged;
        self.note_schedule(scope, module.schedule.as_ref());
        self.names[scope].members.reserve(module.params.len() + module.entries.len());
        if let Some((_, meta)) = &module.meta {
            self.add_settings(scope, "_meta", &meta.constants, meta.damaged);
        }
        self.add_functions(scope, &module.functions);
        for decl in &module.params {
            self.add_member(scope, decl, Role::Parameter);
        }
        if let Some((span, entries)) = &module.linkages {
            self.add_linkages(scope, *span, entries);
        }
        for entry in &module.entries {
            match entry {
                Entry::Cell(decl) => _ = self.add_member(scope, decl, Role::Cell),
                Entry::Component(name, component) => self.add_component(scope, name, component),
                Entry::Module(name, inner) => {
                    let child = self.add_child(scope, name, ScopeKind::Module);
                    self.fill(child, inner);
                }
                Entry::Use(name, instance) => match &instance.count {
                    Some(count) => self.add_instances(scope, name, instance, count),
                    None => _ = self.add_instance(scope, name, instance),
                },
                Entry::Machine(signal, machine) => self.add_machine(scope, signal, machine),
                Entry::Buffer(signal, _) | Entry::Pattern(signal, _) => {
                    self.add_stream(scope, signal, entry)
                }
            }
        }
        for decl in &module.assertions {
            self.add_signal(scope, decl, Role::Assertion);
        }
    }

    /// Adds `cell[0]`, `cell[1]` and so on, and a scope `cell` that only lists them.
    fn add_instances(
        &mut self,
        parent: ScopeId,
        name: &Name,
        instance: &'p UseDecl,
        count: &SourceStr,
    ) {
        let group = self.add_child(parent, name, ScopeKind::Module);
        let count = self.instance_count(parent, count);
        self.names[group].is_damaged = count.is_none();
        for index in 0..count.unwrap_or(0) {
            let name = Name { text: format!("{}[{index}]", name.text).into(), ..*name };
            let scope = self.add_instance(parent, &name, instance);
            self.names[group].instances.push(scope);
            self.names[scope].index = Some(index);
            self.has_counts = true;
        }
    }

    fn add_instance(&mut self, parent: ScopeId, name: &Name, instance: &'p UseDecl) -> ScopeId {
        let scope = self.add_child(parent, name, ScopeKind::Instance);
        self.instances.push((scope, instance));
        self.note_schedule(scope, instance.schedule.as_ref());
        let file = self
            .project
            .target(&instance.path)
            .filter(|_| !self.extents.cyclic_uses.contains(&instance.path.span));
        match file {
            Some(file) => {
                let (file, own) = (&self.project.files[file], &mut self.design.scopes[scope]);
                if let Some(block) = file.block {
                    own.is_block = true;
                    self.diagnostics.note_block(own.path.clone(), block, instance.path.span);
                }
                self.fill(scope, &file.module);
            }
            None => match self.project.element(instance) {
                Some(element) => self.fill_element(scope, element),
                None => self.names[scope].is_damaged = true,
            },
        }
        scope
    }

    fn add_component(&mut self, parent: ScopeId, name: &Name, component: &ComponentDecl) {
        let scope = self.add_child(parent, name, ScopeKind::Component);
        self.fill_component(scope, component);
    }

    pub(super) fn fill_component(&mut self, scope: ScopeId, component: &ComponentDecl) {
        self.note_schedule(scope, component.schedule.as_ref());
        let first = self.design.signals.next_id();
        let names = &mut self.names[scope];
        (names.is_damaged, names.new_input, names.new_output) =
            (component.damaged, component.new_input, component.new_output);
        for decl in &component.inputs {
            self.add_member(scope, decl, Role::Input);
        }
        if let Some(decl) = &component.result {
            let result = self.add_signal(scope, decl, Role::Result);
            self.names[scope].result = Some(result);
            self.names[scope].outputs.insert(decl.name.text.clone(), result);
        }
        for decl in &component.outputs {
            let output = self.add_signal(scope, decl, Role::Output);
            self.names[scope].outputs.insert(decl.name.text.clone(), output);
        }
        for decl in &component.nodes {
            let is_parameter = matches!(decl.body, Body::Parameter { .. });
            self.add_member(scope, decl, if is_parameter { Role::Parameter } else { Role::Node });
        }
        self.define_assignments(first);
    }
}
