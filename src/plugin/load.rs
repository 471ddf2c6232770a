//! Finds the plugins in a directory, and checks each before it is registered.

use super::registry::{Shelf, check_domain};
use super::{Listing, Loaded, Parameters, Registry, described, native, yaml_kernel};
use crate::geometry::Region;
use crate::{Antiderivative, Complex64, Error, ErrorKind, Loop, Result, kernel};
use std::path::{Path, PathBuf};

const LIBRARY_EXTENSIONS: [&str; 3] = ["so", "dylib", "dll"];

impl Registry {
    /// Registers the YAML files and shared libraries in `directory`'s `domains/` and `kernels/`.
    ///
    /// A plugin that fails its checks is listed in [`problems`](Self::problems), and the others still
    /// work. Loading a shared library runs its code, so name only directories that you trust.
    ///
    /// # Errors
    /// If the directory does not exist or has neither folder.
    pub fn load(&mut self, directory: impl AsRef<Path>) -> Result<()> {
        let directory = directory.as_ref();
        let [domains, kernels] = ["domains", "kernels"].map(|folder| directory.join(folder));
        ensure!(
            directory.is_dir(),
            Plugin,
            "{}: there is no such plugin directory",
            directory.display()
        );
        ensure!(
            domains.is_dir() || kernels.is_dir(),
            Plugin,
            "{}: a plugin directory needs a domains/ or kernels/ folder with the files in it",
            directory.display()
        );
        self.domains.load(&domains, described::domain, native::domain, check_domain)?;
        self.kernels.load(&kernels, yaml_kernel::kernel, native::kernel, check_kernel)
    }
}

/// A kernel need not be valid everywhere, so it passes if it is so on one of a few small disks.
fn check_kernel(kernel: &(dyn Antiderivative + 'static)) -> Result<()> {
    let on_disk = |x: f64, y: f64| {
        kernel::check(&Region::new(&Loop::circle(Complex64::new(x, y), 0.1))?, kernel)
    };
    on_disk(0.43, 0.31)
        .or_else(|first| on_disk(-0.37, -0.52).or_else(|_| on_disk(2.3, -1.9)).map_err(|_| first))
}

impl<T: ?Sized + 'static> Shelf<T> {
    fn load(
        &mut self,
        folder: &Path,
        from_yaml: fn(&Path) -> Loaded<T>,
        from_library: fn(&Path) -> Loaded<T>,
        check: fn(&T) -> Result<()>,
    ) -> Result<()> {
        if !folder.is_dir() {
            return Ok(());
        }
        let unreadable = |cause: std::io::Error| {
            error!(Plugin, "{}: it cannot be read", folder.display()).with_source(cause)
        };
        let mut files: Vec<PathBuf> = folder
            .read_dir()
            .map_err(unreadable)?
            .map(|entry| Ok(entry?.path()))
            .collect::<Result<_, _>>()
            .map_err(unreadable)?;
        files.sort();
        for file in files {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            let (name, read) = match extension.as_str() {
                _ if stem.starts_with('.') => continue,
                "yaml" | "yml" => (&*stem, from_yaml),
                _ if LIBRARY_EXTENSIONS.contains(&extension.as_str()) => (
                    stem.strip_prefix("lib").filter(|rest| !rest.is_empty()).unwrap_or(&stem),
                    from_library,
                ),
                _ => continue,
            };
            let earlier = self.find(name).map(|(listing, _)| listing.file.clone());
            // A directory may be named twice, by a flag and by the environment.
            if earlier
                .iter()
                .flatten()
                .any(|earlier| earlier.canonicalize().ok() == file.canonicalize().ok())
            {
                continue;
            }
            let entry = || {
                if let Some(earlier) = earlier {
                    let other = earlier
                        .map_or("a built-in one".into(), |earlier| earlier.display().to_string());
                    return Err(error!(
                        Plugin,
                        "duplicate name: the {} `{name}` is already {other}, which is used; rename this file",
                        self.noun
                    ));
                }
                ensure!(file.is_file(), Plugin, "it is not a regular file");
                let (summary, build) = read(&file)?;
                let mut defaults = Parameters::default();
                check(&*build(&mut defaults)?)?;
                Ok((
                    Listing {
                        name: name.into(),
                        summary,
                        parameters: defaults.asked().to_vec(),
                        file: Some(file.clone()),
                    },
                    build,
                ))
            };
            match entry() {
                Ok(entry) => self.entries.push(entry),
                Err(cause) => self.problems.push((
                    name.into(),
                    Error::new(ErrorKind::Plugin, format!("{cause:#}")).within(file.display()),
                )),
            }
        }
        Ok(())
    }
}
