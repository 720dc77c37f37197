//! The values of a model's parameters that some people have in place of the model's.

/// A model has at most so many parameters of which each person can have their own value.
pub(crate) const OWN_VALUES: usize = 4;

pub(crate) type OwnValues = [f32; OWN_VALUES];

/// `values`, with those that are `given` in their place.
pub(crate) fn overridden(values: OwnValues, given: &[Option<f32>; OWN_VALUES]) -> OwnValues {
    std::array::from_fn(|place| given[place].unwrap_or(values[place]))
}
