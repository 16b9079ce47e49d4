import * as esbuild from "esbuild";

// With no port given, esbuild takes the first free one from 8000.
const port = process.env.PORT ? Number(process.env.PORT) : undefined;
const server = await (await esbuild.context({})).serve({ servedir: "dist/site", host: "127.0.0.1", port });
console.log(`Optionscope is at http://127.0.0.1:${server.port}/ (Ctrl+C stops it)`);
