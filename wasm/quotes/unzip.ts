// fflate builds its tables as it is evaluated, which takes some milliseconds. The bundler defers a file that is
// required, and through this one it still leaves out the rest of the package.

export { unzipSync } from "fflate/browser";
