//! The settings of `_config` and `_meta`, merged and checked.

use std::sync::Arc;

use hwml_model::design::Settings;
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::options::Options;
use hwml_model::source::{Name, SourceStr, Span};
use hwml_model::syntax::{Body, Literal, LiteralKind, SettingsDecl, SignalDecl};
use hwml_model::unit_system::Unit;

use super::project::{ENTRY, Project, each_module};

const DEFAULT_TICK_RATE: f64 = 100.0;
const LOG_LEVELS: &[&str] = &["debug", "info", "warn", "error"];

/// `_config`, from the entry file over `_config.hwml.json`.
pub(super) struct Config<'p> {
    pub settings: Settings,
    /// What formulas can read, with the values in force for the settings that have defaults.
    pub constants: Vec<Arc<SignalDecl>>,
    pub sim_bindings: &'p [(SourceStr, SourceStr)],
    pub is_damaged: bool,
}

impl<'p> Config<'p> {
    pub fn new(project: &'p Project, options: &Options, diagnostics: &mut Diagnostics) -> Self {
        warn_of_ignored(project, diagnostics);
        let entry = &project.files[ENTRY].module;
        let layers =
            [&entry.config, &project.shared.config].into_iter().flatten().map(|(_, layer)| layer);
        let layers: Vec<&SettingsDecl> = layers.collect();

        let mut constants: Vec<Arc<SignalDecl>> = Vec::new();
        for layer in &layers {
            let above: rustc_hash::FxHashSet<Arc<str>> =
                constants.iter().map(|decl| decl.name.text.clone()).collect();
            constants.extend(
                layer.constants.iter().filter(|decl| !above.contains(&decl.name.text)).cloned(),
            );
        }
        for &(code, level) in
            layers.iter().find_map(|layer| layer.lints.as_ref()).into_iter().flatten()
        {
            diagnostics.set_model_level(code, level);
        }

        let meta = entry.meta.as_ref().map_or(&[][..], |(_, meta)| &meta.constants);
        let rate = find(&constants, "tickRate").or(find(meta, "tickRate"));
        let mut read = Values { diagnostics };
        let settings = Settings {
            tick_rate: read.quantity(rate, "Hz", false).unwrap_or(DEFAULT_TICK_RATE),
            tick_rate_span: rate.map_or(project.start, |(_, value)| value.span),
            first_dt: read.quantity(find(&constants, "firstDt"), "s", true),
            max_tick_time: read.quantity(find(&constants, "maxTickTime"), "s", false),
            log_level: read.log_level(find(&constants, "logLevel")),
            allow_nan: read.flag(find(&constants, "allowNaN")).unwrap_or(false),
            allow_infinity: read.flag(find(&constants, "allowInfinity")).unwrap_or(true),
            seed: match (options.seed, find(&constants, "seed")) {
                (Some(seed), _) => Ok(seed),
                (None, Some((_, &Literal { kind: LiteralKind::Int(seed), .. }))) => Ok(seed as u64),
                (None, Some((_, other))) => Err(other.span),
                (None, None) => Ok(0),
            },
            sim: options.sim.unwrap_or(read.flag(find(&constants, "simMode")).unwrap_or(false)),
        };
        add_values_in_force(&mut constants, &settings);
        Self {
            settings,
            constants,
            sim_bindings: layers
                .iter()
                .find_map(|layer| layer.sim_bindings.as_deref())
                .unwrap_or_default(),
            is_damaged: project.shared.damaged
                || entry.damaged
                || layers.iter().any(|layer| layer.damaged),
        }
    }
}

type Setting<'a> = (&'a SignalDecl, &'a Literal);

fn find<'a>(constants: &'a [Arc<SignalDecl>], name: &str) -> Option<Setting<'a>> {
    let decl = constants.iter().find(|decl| &*decl.name.text == name)?;
    Some((decl, decl.value.as_ref()?))
}

fn add_values_in_force(constants: &mut Vec<Arc<SignalDecl>>, settings: &Settings) {
    let span = settings.tick_rate_span;
    let name = |text: &str| Name { text: text.into(), span };
    constants.retain(|decl| &*decl.name.text != "simMode");
    for (key, kind, unit) in [
        ("simMode", LiteralKind::Bool(settings.sim), None),
        ("allowNaN", LiteralKind::Bool(settings.allow_nan), None),
        ("allowInfinity", LiteralKind::Bool(settings.allow_infinity), None),
        ("tickRate", LiteralKind::Float(settings.tick_rate), Some(name("Hz"))),
    ] {
        if !constants.iter().any(|decl| &*decl.name.text == key) {
            let decl = SignalDecl {
                value: Some(Literal { kind, span }),
                unit,
                ..SignalDecl::new(name(key), Body::Constant)
            };
            constants.push(Arc::new(decl));
        }
    }
}

fn warn_of_ignored(project: &Project, diagnostics: &mut Diagnostics) {
    let entry = &project.files[ENTRY].module;
    for file in &project.files {
        each_module(&file.module, &mut |module| {
            if let Some((key, _)) = module.config.as_ref().filter(|_| !std::ptr::eq(module, entry))
            {
                let message = "this `_config` is ignored: only the entry file's top level has one";
                let help = "move it there or to `_config.hwml.json`; a module takes its own values through `_params`";
                diagnostics.push(Diagnostic::new(Code::UnknownKey, *key, message).help(help));
            }
        });
    }
}

struct Values<'a> {
    diagnostics: &'a mut Diagnostics,
}

impl Values<'_> {
    fn refuse<T>(&mut self, decl: &SignalDecl, span: Span, must_be: &str, help: &str) -> Option<T> {
        let message = format!("`{}` must be {must_be}", decl.name.text);
        self.diagnostics.push(Diagnostic::new(Code::Schema, span, message).help(help));
        None
    }

    /// A number in `unit`, converted from the setting's own.
    fn quantity(
        &mut self,
        setting: Option<Setting<'_>>,
        unit: &str,
        may_be_zero: bool,
    ) -> Option<f64> {
        let (decl, literal) = setting?;
        let help = format!(
            "write it as `{{ \"value\": {}, \"units\": \"{unit}\" }}`",
            if unit == "s" { "0.005" } else { "100" }
        );
        let Some(mut value) = literal.number() else {
            return self.refuse(decl, literal.span, "a number", &help);
        };
        if let Some(given) = &decl.unit {
            // A unit that does not parse is reported with all the others.
            match Unit::parse(&given.text).ok()?.conversion_to(&Unit::parse(unit).ok()?) {
                Ok(conversion) => value = conversion.apply(value),
                Err(_) => {
                    return self.refuse(
                        decl,
                        given.span,
                        &format!("in a unit that converts to `{unit}`"),
                        &help,
                    );
                }
            }
        }
        match value {
            0.0 if may_be_zero => Some(0.0),
            _ if value > 0.0 && value.is_normal() => Some(value),
            _ => self.refuse(
                decl,
                literal.span,
                if may_be_zero { "zero or above" } else { "above zero" },
                &help,
            ),
        }
    }

    fn flag(&mut self, setting: Option<Setting<'_>>) -> Option<bool> {
        let read = |(decl, literal): Setting<'_>| match literal.kind {
            LiteralKind::Bool(value) => Some(value),
            _ => {
                self.refuse(decl, literal.span, "a bool", "write `true` or `false`, without quotes")
            }
        };
        setting.and_then(read)
    }

    fn log_level(&mut self, setting: Option<Setting<'_>>) -> Option<Arc<str>> {
        let (decl, literal) = setting?;
        match &literal.kind {
            LiteralKind::Text(level) if LOG_LEVELS.contains(&&**level) => Some(level.clone()),
            _ => self.refuse(
                decl,
                literal.span,
                "a log level",
                "write `debug`, `info`, `warn` or `error`",
            ),
        }
    }
}
