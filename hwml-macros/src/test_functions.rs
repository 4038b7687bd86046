//! Writes a `#[test]` function for each of a model's tests. Its body holds the generated model, and
//! describes the test to `hwml_rt::harness`.

use std::collections::{BTreeMap, HashSet};

use hwml_compiler::codegen::{Config, test_name};
use hwml_compiler::source::{Disk, Sources};
use hwml_compiler::syntax::CheckDecl;
use hwml_compiler::testing::{self, Plan};
use hwml_compiler::{Compilation, Expose};
use hwml_rt::sweep::{Drawn, Spread};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::expansion::{locate, parsed, reports, watched};
use crate::options::TestArguments;
use crate::traces;

/// rustc takes too long over more copies of a model than this.
const MOST_VARIANTS: usize = 64;
/// The macro looks at each run to find the programs that a test needs, but not at more than this.
const MOST_RUNS_SEARCHED: u64 = 1_000_000;

pub fn expand(arguments: &TestArguments) -> TokenStream {
    let (entry, span) = (locate(&arguments.model.path), arguments.model.path.span());
    let options = &arguments.model.options;
    let (model, tests) = testing::list(&Disk, &entry, options);
    let traces =
        tests.iter().filter_map(|test| Some(model.sources.root.join(&*test.input.as_ref()?.text)));
    let traces = Vec::from_iter(traces.filter(|path| path.is_file()));
    let mut expansion = reports(&model, span);
    expansion.extend(watched(model.sources.paths().chain(traces.iter().map(|path| &**path))));
    let (Some(design), Some(_)) = (&model.design, &model.program) else { return expansion };
    if tests.is_empty() {
        let message = "the model has no tests; add a `_tests` section to its entry file";
        expansion.extend(quote_spanned! { span=> ::core::compile_error!(#message); });
    }
    let mut taken = HashSet::new();
    for test in &tests {
        let (plan, compilation) = Plan::new(&Disk, &entry, options, design, test);
        expansion.extend(reports(&compilation, span));
        let Some(plan) = plan else { continue };
        let mut name = test_name(&test.name.text);
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        // A test that cannot run here fails, and leaves the others to run.
        let body =
            Writer { arguments, plan, sources: &model.sources }.body().unwrap_or_else(|reason| {
                let message =
                    format!("`hwml_test!` cannot run the test `{}`: {reason}", test.name.text);
                quote! { ::core::panic!("{}", #message) }
            });
        let name = TokenStream::from(parsed(&name, span));
        expansion.extend(quote! {
            #[::core::prelude::v1::test]
            #[allow(non_snake_case, unused, clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction)]
            fn #name() { #body }
        });
    }
    expansion
}

struct Writer<'a> {
    arguments: &'a TestArguments,
    plan: Plan,
    sources: &'a Sources,
}

fn first_error(compilation: &Compilation) -> String {
    let error = compilation.errors().next();
    error.map(|error| error.message.clone()).unwrap_or_default()
}

/// A literal that loses no bit, and that a negative number can be too.
fn exact(number: f64) -> TokenStream {
    let bits = number.to_bits();
    quote! { f64::from_bits(#bits) }
}

impl Writer<'_> {
    /// The first run of each program that the test needs, by that program's key.
    fn first_runs(&self) -> Result<BTreeMap<Vec<u64>, u64>, String> {
        let draws = self.plan.draws(self.arguments.runs);
        let count = draws.count().ok_or("it has too many runs to number")?;
        let is_all_data = self.plan.variations.iter().all(|how| how.is_data);
        let mut first_runs = BTreeMap::new();
        for run in 0..if is_all_data { 1 } else { count } {
            first_runs.entry(self.plan.variant(draws, run)).or_insert(run);
            if first_runs.len() > MOST_VARIANTS || run == MOST_RUNS_SEARCHED {
                return Err(format!(
                    "it varies a value that is compiled in, over more than {MOST_VARIANTS} values or \
                     {MOST_RUNS_SEARCHED} runs; give the macro `runs = …`, or use `hwml test`"
                ));
            }
        }
        Ok(first_runs)
    }

    fn body(&self) -> Result<TokenStream, String> {
        let Self { arguments, plan, .. } = self;
        let (draws, span) = (plan.draws(arguments.runs), arguments.model.path.span());
        // A `uom` port may change a number's last bits.
        let config = Config { units: false, ..arguments.model.config.clone() };
        let (mut modules, mut variants, mut sizes, mut measures) =
            (Vec::new(), Vec::new(), Vec::new(), None);
        for (key, run) in self.first_runs()? {
            let mut compilation = plan.compile(&Disk, draws, run, Expose::default());
            let Some(program) = &mut compilation.program else {
                let reason = first_error(&compilation);
                variants.push(quote! { Variant { key: &[#(#key),*], model: Err(#reason), ticks: 0, trace: &[] } });
                continue;
            };
            let (ticks, trace) = traces::stimulus(program, &compilation.sources, &plan.decl)?;
            if *measures.get_or_insert_with(|| program.measured_numbers())
                != program.measured_numbers()
            {
                return Err(
                    "a measure has another shape in some runs than in the others".to_owned()
                );
            }
            let code =
                compilation.generate_test(&config).ok_or_else(|| first_error(&compilation))?;
            let (code, trace) =
                (TokenStream::from(parsed(&code, span)), Literal::byte_string(&trace));
            let module = format_ident!("variant_{}", modules.len());
            modules.push(quote! { mod #module { #code pub use hwml_generated::{MODEL_BYTES, with_subject}; } });
            variants.push(quote! {
                Variant { key: &[#(#key),*], model: Ok(#module::with_subject), ticks: #ticks, trace: #trace }
            });
            sizes.push(quote! { #module::MODEL_BYTES });
        }
        let (name, replay, measures) =
            (&*plan.decl.name.text, plan.replay(arguments.runs), measures.unwrap_or_default());
        let (variables, varied): (Vec<_>, Vec<_>) =
            (0..plan.variables.len()).map(|at| self.varied(at)).unzip();
        let checks = plan.decl.checks.iter().map(|check| self.check(check));
        let (seed, runs_each, hwml) =
            (draws.seed, draws.runs_each, TokenStream::from(parsed(&config.crate_path, span)));
        let real = format_ident!("{}", plan.profile().real.name());
        Ok(quote! {
            extern crate std;
            use ::core::primitive::{f32, f64};
            use ::core::result::Result::{Err, Ok};
            use #hwml::__private::harness::{Check, Test, Varied, Variant};
            use #hwml::__private::sweep::{Demand, Draws, Moments, Spread, Variable};
            use #hwml::__private::{I16F16, I32F32, Real};
            #(#modules)*
            let run = || {
                let mut text = std::string::String::new();
                let passed = Test {
                    name: #name,
                    replay: [#(#replay),*],
                    draws: Draws { variables: &[#(#variables),*], seed: #seed, runs_each: #runs_each },
                    varied: &[#(#varied),*],
                    word: |number| <#real as Real>::from_f64(number).to_word(),
                    variants: &[#(#variants),*],
                    checks: &mut [#(#checks),*],
                    measures: &mut [#((#measures, Moments::EMPTY)),*],
                }
                .run(&mut text);
                (passed == Ok(true), text)
            };
            // A model with a long `delay` does not fit on the stack of a test, and a debug build copies it.
            let thread = std::thread::Builder::new().stack_size((8 << 20) #(+ 8 * #sizes)*).spawn(run);
            let (passed, text) = thread.expect("cannot start a thread").join().expect("a run has panicked");
            ::core::assert!(passed, "{}", text);
            std::print!("{}", text);
        })
    }

    fn varied(&self, position: usize) -> (TokenStream, TokenStream) {
        let (path, how) = (&self.plan.decl.vary[position].0, &self.plan.variations[position]);
        let spread = match self.plan.variables[position].spread {
            Spread::Uniform(low, high) => {
                let [low, high] = [low, high].map(exact);
                quote! { Uniform(#low, #high) }
            }
            Spread::Normal(mean, deviation) => {
                let [mean, deviation] = [mean, deviation].map(exact);
                quote! { Normal(#mean, #deviation) }
            }
            Spread::Whole(low, high) => quote! { Whole(#low, #high) },
            Spread::Each(count) => quote! { Each(#count) },
        };
        let choices = (0..how.choices.len()).map(|choice| {
            let word = how.word(Drawn::Choice(choice), self.plan.profile());
            let text = how.spelt(choice, self.sources);
            quote! { (#word, #text) }
        });
        let (path, is_data) = (&*path.text, how.is_data);
        (
            quote! { Variable::new(#path, Spread::#spread) },
            quote! { Varied { path: #path, is_data: #is_data, choices: &[#(#choices),*] } },
        )
    }

    fn check(&self, check: &CheckDecl) -> TokenStream {
        let (name, place) = (&*check.name.text, self.sources.place(check.formula.span));
        let place = format!(
            "{}:{}:{}",
            self.sources.root.join(place.file).display(),
            place.line,
            place.column
        );
        let demand = format_ident!("{}", format!("{:?}", check.demand));
        quote! {
            Check {
                name: #name,
                place: #place,
                demand: Demand::#demand,
                is_met: ::core::option::Option::None,
                failures: ::core::default::Default::default(),
            }
        }
    }
}
