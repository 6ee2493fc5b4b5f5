use std::ops::Range;

/// A sequence of runs, each named by the port at which it begins.
///
/// Between its thrown switches a loop follows an isoline, whose ports are numbered in a row. So
/// it is kept as those *stretches*, and a move works on slices instead of on single runs.
#[derive(Debug, Clone, Default)]
pub(super) struct Runs {
    stretches: Vec<Range<u32>>,
    /// The number of runs up to the end of each stretch.
    ends: Vec<u32>,
}

impl Runs {
    /// The runs of `stretches`, which are joined unless the port between them `is_break`.
    pub(super) fn new(
        stretches: impl IntoIterator<Item = Range<u32>>,
        is_break: impl Fn(u32) -> bool,
    ) -> Self {
        let mut joined: Vec<Range<u32>> = Vec::with_capacity(64);
        stretches.into_iter().for_each(|next| match joined.last_mut() {
            _ if next.is_empty() => {}
            Some(last) if last.end == next.start && !is_break(next.start) => last.end = next.end,
            _ => joined.push(next),
        });
        let mut count = 0;
        let end = |stretch: &Range<u32>| {
            count += stretch.end - stretch.start;
            count
        };
        Self { ends: joined.iter().map(end).collect(), stretches: joined }
    }

    pub(super) fn len(&self) -> usize {
        self.ends.last().map_or(0, |&end| end as usize)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub(super) fn stretches(&self) -> &[Range<u32>] {
        &self.stretches
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = u32> {
        self.stretches.iter().cloned().flatten()
    }

    /// The run at `place`.
    pub(super) fn get(&self, place: usize) -> u32 {
        let index = self.stretch_at(place);
        self.stretches[index].end - (self.ends[index] - place as u32)
    }

    /// The place of `run`.
    pub(super) fn place(&self, run: u32) -> Option<usize> {
        let index = self.stretches.iter().position(|stretch| stretch.contains(&run))?;
        Some((self.ends[index] - (self.stretches[index].end - run)) as usize)
    }

    /// The stretches of the runs at these `places`.
    pub(super) fn slice(&self, places: Range<usize>) -> impl Iterator<Item = Range<u32>> {
        let (from, to) = (places.start as u32, places.end as u32);
        let indices =
            self.stretch_at(places.start)..self.ends.len().min(self.stretch_at(places.end) + 1);
        self.stretches[indices.clone()].iter().zip(&self.ends[indices]).map(
            move |(stretch, &end)| {
                let left = (end - from).min(stretch.end - stretch.start);
                stretch.end - left..stretch.end - end.saturating_sub(to)
            },
        )
    }

    /// The stretches of the whole loop, beginning at `place`.
    pub(super) fn rotated(&self, place: usize) -> impl Iterator<Item = Range<u32>> {
        self.slice(place..self.len()).chain(self.slice(0..place))
    }

    fn stretch_at(&self, place: usize) -> usize {
        self.ends.partition_point(|&end| end as usize <= place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_reads_as_the_plain_list_does() {
        let runs = Runs::new([7..9, 9..11, 11..12, 0..0, 2..5], |port| port == 11);
        let plain = [7, 8, 9, 10, 11, 2, 3, 4];
        assert_eq!(runs.stretches(), [7..11, 11..12, 2..5]);
        for from in 0..plain.len() {
            assert_eq!((runs.get(from), runs.place(plain[from])), (plain[from], Some(from)));
            for to in from..=plain.len() {
                assert_eq!(runs.slice(from..to).flatten().collect::<Vec<_>>(), plain[from..to]);
            }
        }
    }
}
