// A classic script, so that the chosen theme is set before the first paint.
try {
  const theme = JSON.parse(localStorage.getItem("amrweb.theme"));
  if (theme) document.documentElement.dataset.theme = theme;
} catch {
  // Without storage, the system's theme applies.
}
