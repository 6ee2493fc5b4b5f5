/// A stable sort that is compiled once, where the standard ones are compiled for every caller.
pub trait SortByNumber<T> {
    /// Sorts by rising `number`, as [`f64::total_cmp`] orders them. Each is worked out only once.
    fn sort_by_number(&mut self, number: impl FnMut(&T) -> f64);
}

impl<T> SortByNumber<T> for [T] {
    fn sort_by_number(&mut self, number: impl FnMut(&T) -> f64) {
        let mut order: Vec<_> = self.iter().map(number).zip(0..).collect();
        sort_into_swaps(&mut order);
        order.iter().enumerate().for_each(|(place, &(_, other))| self.swap(place, other));
    }
}

/// Sorts numbers with their places, and turns those into the swaps that bring each to its new one.
#[inline(never)]
fn sort_into_swaps(order: &mut [(f64, usize)]) {
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    for place in 0..order.len() {
        while order[place].1 < place {
            order[place].1 = order[order[place].1].1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut ours: Vec<u32> = (0..500).collect();
        let mut standard = ours.clone();
        ours.sort_by_number(|item| f64::from(item * 37 % 41));
        standard.sort_by_key(|item| item * 37 % 41);
        assert_eq!(ours, standard);
    }
}
