//! `TICK_RATE_HZ`, `META` and `PORTS`.

use hwml_model::design::Role;
use hwml_model::program::NodeId;
use hwml_model::syntax::{Literal, LiteralKind};

use super::Generator;
use super::ports::Port;
use super::scalars::float_literal;
use super::writer::{Writer, quoted};

impl Generator<'_> {
    pub(super) fn metadata(&self, code: &mut Writer) {
        let program = self.program;
        code.doc("How many ticks a second the model is made for.");
        code.line(format!("pub const TICK_RATE_HZ: f64 = {:?};", program.settings.tick_rate));
        code.line("");

        let mut meta = Vec::new();
        for signal in program.signals.iter().filter(|signal| signal.role == Role::Setting) {
            if let (Some(key), Some(value)) =
                (signal.path.strip_prefix("_meta."), &signal.decl.value)
            {
                entries(key, value, &mut meta);
            }
        }
        code.doc("The entries of `_meta`.");
        code.list("pub const META: hwml::Entries = hwml::Entries::new(&[", meta, "]);");
        code.line("");

        let inputs = self.inputs.iter().map(|port| self.port_row(port, true));
        let outputs = self.outputs.iter().map(|port| self.port_row(port, false));
        code.doc("Each field of [`Inputs`] and then of [`Outputs`], as the model declares it.");
        code.block("pub const PORTS: &[hwml::Port] = &[", inputs.chain(outputs), "];");
        code.line("");
    }

    fn port_row(&self, port: &Port<'_>, is_input: bool) -> String {
        let (decl, path, ty) =
            (&port.signal.decl, quoted(&port.signal.path), quoted(&port.signal.ty.to_string()));
        let mut row = match (decl.source.filter(|_| is_input), decl.target) {
            (Some(source), _) => {
                format!("hwml::Port::input({path}, {ty}, {})", quoted(source.name()))
            }
            (None, Some(target)) => {
                format!("hwml::Port::output({path}, {ty}).with_target({})", quoted(target.name()))
            }
            (None, None) => format!("hwml::Port::output({path}, {ty})"),
        };
        if let Some(unit) = port.unit() {
            row += &format!(".with_unit({})", quoted(unit.text));
        }
        if let Some([low, high]) = port.signal.range {
            let end = |end: Option<NodeId>, open: f64| {
                float_literal(end.and_then(|end| self.program.number(end)).unwrap_or(open), "f64")
            };
            row += &format!(
                ".with_range({}, {})",
                end(low, f64::NEG_INFINITY),
                end(high, f64::INFINITY)
            );
        }
        if !decl.hw.is_empty() {
            let mut hw = Vec::new();
            decl.hw.iter().for_each(|(key, value)| entries(key, value, &mut hw));
            row += &format!(".with_hw(&[{}])", hw.join(", "));
        }
        row
    }
}

fn entries(key: &str, value: &Literal, into: &mut Vec<String>) {
    let value = match &value.kind {
        LiteralKind::Bool(value) => format!("Bool({value})"),
        LiteralKind::Int(value) => format!("Int({value})"),
        LiteralKind::Float(value) => format!("Float({})", float_literal(*value, "f64")),
        LiteralKind::Text(text) => format!("Text({})", quoted(text)),
        LiteralKind::Array(items) => {
            return items
                .iter()
                .enumerate()
                .for_each(|(index, item)| entries(&format!("{key}[{index}]"), item, into));
        }
        LiteralKind::Object(fields) => {
            return fields
                .iter()
                .for_each(|(name, value)| entries(&format!("{key}.{}", name.text), value, into));
        }
    };
    into.push(format!("({}, hwml::Value::{value})", quoted(key)));
}
