//! The types and methods with which an application solves linkages again at run time.

use std::collections::BTreeMap;

use hwml_model::op::Scalar;
use hwml_model::program::{Live, StateId};
use hwml_rt::linkage::{MOST_REQUESTS, Node, Number, Op, Problem};

use super::Generator;
use super::linkages::{Field, literal, type_of};
use super::writer::{Writer, code_span};

const METHODS: &str = r"
    impl Model {
        /// The linkage values in force.
        #[must_use]
        pub const fn linkages(&self) -> Linkages {
            self.linkages
        }

        /// Adds a constraint on a linkage value, and solves again. Formulas see the new values from
        /// the next tick. The search is far slower than a tick.
        ///
        /// # Errors
        /// If the request cannot be met. Nothing has changed then.
        pub fn request(
            &mut self,
            value: Linkage,
            constraint: hwml::Constraint,
        ) -> ::core::result::Result<(hwml::Ticket, LinkageChanges), hwml::RequestError> {
            let (section, node) = value.place();
            let (requests, ticket) = self.requests.with(section, node, constraint)?;
            ::core::result::Result::Ok((ticket, self.relink(requests, section)?))
        }

        /// Takes a request back, and solves again under those that are left.
        ///
        /// # Errors
        /// If the ticket is unknown, or the work budget runs out. Nothing has changed then.
        pub fn withdraw(&mut self, ticket: hwml::Ticket) -> ::core::result::Result<LinkageChanges, hwml::RequestError> {
            let (requests, section) = self.requests.without(ticket)?;
            self.relink(requests, section)
        }

        /// Limits the work of each later request and withdrawal to so many steps of the search.
        pub const fn set_request_budget(&mut self, steps: u64) {
            self.requests.budget = steps;
        }

        fn relink(&mut self, requests: rt::linkage::Requests, section: u32) -> ::core::result::Result<LinkageChanges, hwml::RequestError> {
            let next = self.linkages.solved(&requests, section)?;
            let changes = next.changes_from(&self.linkages);
            self.hold(next, requests);
            ::core::result::Result::Ok(changes)
        }

        fn hold(&mut self, linkages: Linkages, requests: rt::linkage::Requests) {
            let model = self;
            model.linkages = linkages;
            model.requests = requests;
            $stores
        }
    }
";

impl Generator<'_> {
    /// `Model`'s further fields, their first values, and the note and the body of its `reset`.
    pub(super) fn request_state(&self) -> [&'static str; 4] {
        if !self.takes_requests() {
            return ["", "", "", "*self = Self::new();"];
        }
        [
            "linkages: Linkages,\nrequests: rt::linkage::Requests,",
            "linkages: Linkages::DEFAULT,\nrequests: rt::linkage::Requests::NONE,",
            " Requests stay, since the hardware is still set to them.",
            "let before = ::core::mem::take(self);\nself.hold(before.linkages, before.requests);",
        ]
    }

    /// `places` tells where a `Model` called `model` holds each state that the application can set.
    pub(super) fn requests(&self, code: &mut Writer, places: &BTreeMap<StateId, String>) {
        if !self.takes_requests() {
            return;
        }
        let fields = self.linkage_fields();
        self.request_types(code, &fields);
        let store = |(state, place): (&StateId, &String)| {
            let state = self.program.states[*state];
            let field = fields.iter().find(|field| field.value.holder == Some(state.signal))?;
            let ty = self.program.nodes[state.read].ty;
            let convert = if ty == Scalar::Int { "int>::from_i64" } else { "float>::from_f64" };
            Some(format!(
                "{place} = <{} as {convert}(linkages.{});\n",
                self.scalar_type(ty),
                field.name
            ))
        };
        code.template(METHODS, &[("stores", &places.iter().filter_map(store).collect::<String>())]);
        code.line("");

        code.line("impl Linkage {");
        code.line("const fn place(self) -> (u32, u32) {");
        let arms = fields
            .iter()
            .map(|field| format!("Self::{} => ({}, {})", field.variant, field.section, field.node));
        code.block("match self {", arms, "}");
        code.lines("}\n}");
        code.line("");

        code.line("impl Linkages {");
        let defaults =
            fields.iter().map(|field| format!("{}: {}", field.name, literal(field.value.value)));
        code.doc("The values while no request is held.");
        code.block("pub const DEFAULT: Self = Self {", defaults, "};");
        code.line("");
        code.line("fn changes_from(&self, before: &Self) -> LinkageChanges {");
        let changed = |Field { name, .. }: &Field<'_>| {
            format!("{name}: (self.{name} != before.{name}).then_some(self.{name})")
        };
        code.block("LinkageChanges {", fields.iter().map(changed), "}");
        code.line("}");
        code.line("");
        code.line("fn solved(mut self, requests: &rt::linkage::Requests, section: u32) -> ::core::result::Result<Self, hwml::RequestError> {");
        code.line("use self::rt::interval::Function::*;");
        code.line("use self::rt::linkage::{Goal, Node, Op, Problem, Relation, Rounding, Number};");
        for same in fields.chunk_by(|a, b| a.section == b.section) {
            if let Some(live) = &self.program.linkages[same[0].section].live {
                solve_section(code, live, same);
            }
        }
        code.lines("::core::result::Result::Ok(self)\n}\n}");
        code.line("");
    }

    fn request_types(&self, code: &mut Writer, fields: &[Field<'_>]) {
        code.doc("A linkage value that [`Model::request`] can constrain.");
        code.line("#[derive(Clone, Copy, Debug, PartialEq, Eq)]");
        code.lines(&self.derive_attribute());
        code.line("pub enum Linkage {");
        for field in fields {
            code.doc(&format!("{}.", code_span(field.path)));
            code.line(format!("{},", field.variant));
        }
        code.line("}");
        code.line("");
        code.doc("The linkage values that requests can change.");
        code.line("#[derive(Clone, Copy, Debug, PartialEq)]");
        code.lines(&self.derive_attribute());
        code.line("pub struct Linkages {");
        for field in fields {
            self.linkage_docs(code, &self.program.linkages[field.section], field.value);
            code.line(format!("pub {}: {},", field.name, type_of(field.value.value)));
        }
        code.line("}");
        code.line("");
        code.doc("The new value of each linkage that a request or a withdrawal has changed.");
        code.line("#[derive(Clone, Copy, Debug, Default, PartialEq)]");
        code.lines(&self.derive_attribute());
        code.line("pub struct LinkageChanges {");
        for field in fields {
            code.doc(&format!("{}.", code_span(field.path)));
            code.line(format!(
                "pub {}: ::core::option::Option<{}>,",
                field.name,
                type_of(field.value.value)
            ));
        }
        code.line("}");
        code.line("");
    }
}

/// The statements that solve one section, whose changing values are `fields`.
fn solve_section(code: &mut Writer, live: &Live, fields: &[Field<'_>]) {
    let (section, nodes) = (fields[0].section, live.nodes.len());
    let variables = Problem { nodes: &live.nodes, goals: &live.goals }.variables();
    code.line(format!("if section == {section} {{"));
    code.block(&format!("static NODES: [Node; {nodes}] = ["), live.nodes.iter().map(node), "];");
    let goals = live
        .goals
        .iter()
        .map(|goal| format!("Goal {{ value: {}, target: {} }}", goal.value, goal.target));
    code.list("let problem = Problem { nodes: &NODES, goals: &[", goals, "] };");
    code.list("let wanted = [", fields.iter().map(|field| field.node.to_string()), "];");
    let bands = live.goals.len() + MOST_REQUESTS + 1;
    let sizes = format!("{nodes}, {variables}, {bands}, {}, {}", live.stack, fields.len());
    code.line(format!("let found = requests.solve::<{sizes}>(section, problem, wanted)?;"));
    for (at, Field { name, value, .. }) in fields.iter().enumerate() {
        let ty = type_of(value.value);
        code.line(format!(
            "self.{name} = found.map_or(Self::DEFAULT.{name}, |found| found[{at}].to_{ty}());"
        ));
    }
    code.line("}");
}

fn node(Node { op, operands, real, required }: &Node) -> String {
    let op = match *op {
        Op::Constant(value @ Number::Int(_)) => {
            format!("Constant(Number::Int({}))", literal(value))
        }
        Op::Constant(value) => format!("Constant(Number::Real({}))", literal(value)),
        Op::Require(relation) => format!("Require(Relation::{relation:?})"),
        Op::ToInt(rounding) => format!("ToInt(Rounding::{rounding:?})"),
        op => format!("{op:?}"),
    };
    format!("Node {{ op: Op::{op}, operands: {operands:?}, real: {real}, required: {required} }}")
}
