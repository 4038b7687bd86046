//! Finds the input that a name refers to, allowing for shortened paths and other spellings.

use std::collections::HashMap;

use crate::notice::listed;

/// How closely a name fits a path; the closest fit wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// The user chose this column.
    Chosen,
    /// The path as it is printed.
    Exact,
    /// The path with the entry file's stem in front, or with dots for slashes.
    Path,
    /// The end of the path.
    Bare,
    /// The path in another letter case.
    PathInOtherCase,
    /// The end of the path in another letter case.
    BareInOtherCase,
    /// The end of the path, apart from letter case, spaces, `_` and `-`.
    Loose,
    /// The name is one that loggers give their time column.
    Guessed,
}

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// The position of the one path that fits best.
    One(usize, Fit),
    /// The positions of paths that fit equally well.
    Several(Vec<usize>),
    /// No path.
    Nothing,
}

impl Found {
    /// The position and its fit, if just one path fits best.
    pub fn one(self) -> Option<(usize, Fit)> {
        if let Self::One(position, fit) = self { Some((position, fit)) } else { None }
    }
}

/// An index of the inputs' paths.
#[derive(Debug)]
pub struct Names {
    paths: Vec<String>,
    /// Positions by each ending of the path: `main.tank.level`, `tank.level` and `level`. The keys
    /// are in lower case, with dots for slashes.
    by_ending: HashMap<String, Vec<usize>>,
    /// The same, with [`squashed`] keys.
    by_squashed_ending: HashMap<String, Vec<usize>>,
    exact: HashMap<String, usize>,
    stem: String,
}

fn dotted(name: &str) -> String {
    name.replace('/', ".")
}

/// `name` in lower case, and without spaces, `_` and `-`.
pub fn squashed(name: &str) -> String {
    name.to_lowercase().replace(|c: char| c.is_whitespace() || c == '_' || c == '-', "")
}

/// How much `name` looks like `path` or its last part, from 0 to 1.
pub fn likeness(name: &str, path: &str) -> f64 {
    let letters = |text: &str| -> String {
        text.chars().filter(|c| c.is_alphanumeric()).take(100).collect::<String>().to_lowercase()
    };
    let name = letters(name);
    let likeness = |text: &str| strsim::normalized_damerau_levenshtein(&name, &letters(text));
    likeness(path).max(likeness(path.rsplit(['.', '/']).next().unwrap_or(path)))
}

impl Names {
    /// Indexes `paths` of a model whose entry file has the stem `stem`.
    pub fn new(paths: impl IntoIterator<Item = String>, stem: &str) -> Self {
        let paths: Vec<_> = paths.into_iter().collect();
        let mut by_ending = HashMap::<_, Vec<_>>::new();
        let mut by_squashed_ending = HashMap::<_, Vec<_>>::new();
        let mut exact = HashMap::new();
        for (position, path) in paths.iter().enumerate() {
            let long = dotted(&format!("{stem}.{path}")).to_lowercase();
            for start in [0].into_iter().chain(long.match_indices('.').map(|(at, _)| at + 1)) {
                by_ending.entry(long[start..].to_owned()).or_default().push(position);
                by_squashed_ending.entry(squashed(&long[start..])).or_default().push(position);
            }
            exact.entry(path.clone()).or_insert(position);
        }
        Self { paths, by_ending, by_squashed_ending, exact, stem: stem.to_owned() }
    }

    /// Looks `name` up.
    pub fn find(&self, name: &str) -> Found {
        if let Some(&position) = self.exact.get(name) {
            return Found::One(position, Fit::Exact);
        }
        let dotted = dotted(name);
        let candidates = self.by_ending.get(&dotted.to_lowercase()).into_iter().flatten();
        let fits: Vec<_> = candidates
            .filter_map(|&position| Some((self.fit(&dotted, &self.paths[position])?, position)))
            .collect();
        let Some(&(best, position)) = fits.iter().min() else {
            return match self.by_squashed_ending.get(&squashed(&dotted)).map(Vec::as_slice) {
                None => Found::Nothing,
                Some(&[position]) => Found::One(position, Fit::Loose),
                Some(tied) => Found::Several(tied.to_vec()),
            };
        };
        let tied: Vec<_> = fits.iter().filter(|fit| fit.0 == best).map(|fit| fit.1).collect();
        if tied.len() == 1 { Found::One(position, best) } else { Found::Several(tied) }
    }

    fn fit(&self, name: &str, path: &str) -> Option<Fit> {
        let long = format!("{}.{}", self.stem, dotted(path));
        let compare = |name: &str, long: &str, stem: &str, whole, bare| {
            let front = long.strip_suffix(name)?;
            if front.is_empty() || front.strip_suffix('.') == Some(stem) {
                Some(whole)
            } else {
                front.ends_with('.').then_some(bare)
            }
        };
        compare(name, &long, &self.stem, Fit::Path, Fit::Bare).or_else(|| {
            let [name, long, stem] = [name, &long, &self.stem].map(str::to_lowercase);
            compare(&name, &long, &stem, Fit::PathInOtherCase, Fit::BareInOtherCase)
        })
    }

    /// The help for a `name` that matches no path, or several.
    pub fn advice(&self, name: &str) -> String {
        if let Found::Several(tied) = self.find(name) {
            let paths = listed(tied.iter().map(|&position| self.paths[position].as_str()));
            return format!("it could be any of {paths}; write the whole path");
        }
        match self.nearest(name) {
            Some(path) => format!("did you mean {}?", listed([path])),
            None => self.listing(),
        }
    }

    /// Says which inputs there are.
    pub fn listing(&self) -> String {
        if self.paths.is_empty() {
            return "the model has no external inputs".to_owned();
        }
        format!("the inputs are {}", listed(self.paths.iter().map(String::as_str)))
    }

    fn nearest(&self, name: &str) -> Option<&str> {
        // Compare only so many, to stay fast on a huge model.
        let scored = self.paths.iter().take(2000).map(|path| (likeness(name, path), path));
        let (score, path) =
            scored.reduce(|best, next| if next.0 > best.0 { next } else { best })?;
        (score > 0.65).then_some(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closest_fit_wins_and_a_tie_is_no_answer() {
        let paths = ["level", "tank.level", "arm/wrist.torque", "arm/elbow.torque", "imu.accel[0]"];
        let names = Names::new(paths.map(String::from), "main");
        assert_eq!(names.find("level"), Found::One(0, Fit::Exact));
        assert_eq!(names.find("main.level"), Found::One(0, Fit::Path));
        assert_eq!(names.find("LEVEL"), Found::One(0, Fit::PathInOtherCase));
        assert_eq!(names.find("main/tank.level"), Found::One(1, Fit::Path));
        assert_eq!(names.find("arm.wrist.torque"), Found::One(2, Fit::Path));
        assert_eq!(names.find("Elbow.Torque"), Found::One(3, Fit::BareInOtherCase));
        assert_eq!(names.find("accel[0]"), Found::One(4, Fit::Bare));
        assert_eq!(names.find("Elbow.Tor-que"), Found::One(3, Fit::Loose));
        assert_eq!(names.find("tor que"), Found::Several(vec![2, 3]));
        assert_eq!(names.find("torque"), Found::Several(vec![2, 3]));
        assert_eq!(names.find("ank.level"), Found::Nothing);
        assert_eq!(names.advice("tank_levle"), "did you mean `tank.level`?");
    }
}
