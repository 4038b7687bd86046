//! Where each round of a loop reads or writes in an array.

/// An index for each round. A loop is one `for`, or two if its indices go by rows and columns.
#[derive(Clone, Debug)]
pub enum Position {
    /// The first index, and how far the next row and the next column are from it.
    Grid(usize, [isize; 2]),
    Listed(Vec<usize>),
}

impl Position {
    /// How many rounds make a row, if `self` takes even steps only within rows.
    pub fn row_length(&self) -> Option<usize> {
        let Self::Listed(indices) = self else { return None };
        let step = distance(*indices.first()?, *indices.get(1)?);
        let width = 1 + indices.windows(2).position(|pair| distance(pair[0], pair[1]) != step)?;
        (indices.len() % width == 0 && grid(indices, width).is_some()).then_some(width)
    }

    /// Replaces a list by a grid with rows of `width`, if it is one.
    pub fn simplify(&mut self, width: usize) {
        if let Self::Listed(indices) = self
            && let Some(grid) = grid(indices, width)
        {
            *self = grid;
        }
    }
}

pub fn distance(from: usize, to: usize) -> isize {
    to as isize - from as isize
}

fn grid(indices: &[usize], width: usize) -> Option<Position> {
    let step = |rounds: usize| indices.get(rounds).map_or(0, |&index| distance(indices[0], index));
    let [down, across] = [step(width), if width > 1 { step(1) } else { 0 }];
    let fits = |(round, &index): (usize, &usize)| {
        distance(indices[0], index)
            == (round / width) as isize * down + (round % width) as isize * across
    };
    indices.iter().enumerate().all(fits).then_some(Position::Grid(indices[0], [down, across]))
}
