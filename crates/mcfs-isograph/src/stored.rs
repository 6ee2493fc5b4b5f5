//! An isograph is stored as what it is built from.

use mcfs_field::Isolines;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{EdgeRule, Isograph};

#[derive(Serialize, Deserialize)]
struct Stored {
    isolines: Isolines,
    rule: EdgeRule,
    levels: Vec<usize>,
}

impl Serialize for Isograph {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (isolines, levels) = (self.isolines().clone(), self.levels().to_vec());
        Stored { isolines, rule: self.rule(), levels }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Isograph {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { isolines, rule, levels } = Stored::deserialize(deserializer)?;
        Ok(levels
            .into_iter()
            .fold(Self::with_rule(isolines, rule), |graph, level| graph.augmented(level)))
    }
}
