//! The methods of a builder that do nothing but set a field.

/// Each `name: Type;` becomes a public method `name(self, name: Type) -> Self`. The field may also be an `Option`.
macro_rules! setters {
    ($($(#[$doc:meta])* $field:ident: $type:ty;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $field(mut self, $field: $type) -> Self {
            self.$field = $field.into();
            self
        }
    )*};
}

pub(crate) use setters;
