// jStat, behind qoracle's line protocol.
//
//     npm install --prefix /tmp/jstat jstat
//     NODE_PATH=/tmp/jstat/node_modules qoracle audit --command "node examples/adapters/jstat.js"
"use strict";

const readline = require("node:readline");
const { jStat } = require("jstat");
const { version } = require("jstat/package.json");

// jStat's name for each family, and the location and scale that it wants after the shapes.
const families = new Map([
  ["normal", ["normal", 0, 1]],
  ["t", ["studentt"]],
  ["chi2", ["chisquare"]],
  ["f", ["centralF"]],
  ["beta", ["beta"]],
  ["gamma", ["gamma", 1]],
]);
// It has no upper tails. Writing 1 - cdf here would audit this file, not jStat.
const functions = new Map([["pdf", "pdf"], ["cdf", "cdf"], ["ppf", "inv"]]);

function reply(family, name, ...words) {
  if (family === "version") return `jStat ${version}`;
  if (!families.has(family) || !functions.has(name)) return "unsupported";
  const [own, ...fixed] = families.get(family);
  const parameters = words.map(Number);
  const x = parameters.pop();
  if (parameters.includes(Infinity)) return "unsupported"; // it does not offer infinite df
  try {
    return String(jStat[own][functions.get(name)](x, ...parameters, ...fixed));
  } catch (error) {
    return `error ${error}`;
  }
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const [id, ...request] = line.split(" ");
  console.log(id, reply(...request));
});
