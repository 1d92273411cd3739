//! The names by which users write and read the values of an enum.

/// Gives an enum with `name()` its `Display` and, if it has `ALL` and is the value of a setting, its `FromStr`.
macro_rules! spelled_by_name {
    ($kind:ty) => {
        impl std::fmt::Display for $kind {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.pad(self.name())
            }
        }
    };
    ($kind:ty, $setting:literal) => {
        $crate::spelling::spelled_by_name!($kind);

        impl std::str::FromStr for $kind {
            type Err = $crate::error::Error;

            fn from_str(name: &str) -> std::result::Result<Self, Self::Err> {
                Self::ALL.iter().copied().find(|value| value.name() == name).ok_or_else(|| {
                    let names: Vec<&str> = Self::ALL.iter().map(|value| value.name()).collect();
                    $crate::error::Error::usage(format!("{}: {name:?} is not one of {}", $setting, names.join(", ")))
                })
            }
        }
    };
}

pub(crate) use spelled_by_name;
