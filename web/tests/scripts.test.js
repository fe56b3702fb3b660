// The build scripts, run with mock tools that only record how they were called.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { inflateSync } from "node:zlib";

import { FILE, inRepository } from "./harness.js";

const REAL_TOOLS = ["bash", "dirname", "env", "mkdir", "sed"];
const WITHOUT_THE_TARGET = { rustc: "echo /nowhere" };

/** `mocks` has a line of shell for each tool that is to behave otherwise. The PATH holds nothing else. */
function run(script, mocks, variables = {}) {
  const folder = mkdtempSync(join(tmpdir(), "mapsto-"));
  const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : "");
  for (const tool of REAL_TOOLS) {
    const places = process.env.PATH.split(delimiter).map((place) => join(place, tool));
    symlinkSync(places.find(existsSync), join(folder, tool));
  }
  const tools = {
    "rustc": 'echo "$PATH"',
    "cargo": '[ "$1" != build ] || printf %s "$CARGO_ENCODED_RUSTFLAGS" > "$PATH/flags"',
    "id": "echo 1000",
    "sudo": '"$@"',
    "dpkg-query": "exit 1",
    // It fails to install, so that the script never goes on to the real /usr/bin/cargo.
    "apt-get": '[ "$1" = update ]',
    ...mocks,
  };
  for (const [tool, body] of Object.entries(tools)) {
    writeFileSync(join(folder, tool), `#!/bin/sh\necho "${tool} $*" >> "$PATH/calls"\n${body}\n`, { mode: 0o755 });
  }
  const env = { PATH: folder, HOME: "/home/ada", ...variables };
  const { status, stderr } = spawnSync(inRepository(script), { env, encoding: "utf8" });
  const ran = { status, stderr, calls: read("calls"), flags: read("flags").split("\x1f") };
  rmSync(folder, { recursive: true });
  return ran;
}

test("with rustup absent or offline, the build installs nothing and says what it needs", () => {
  for (const rustup of [{}, { rustup: "exit 1" }, { rustup: "exit 0" }]) {
    const { status, stderr, calls } = run("web/build", { ...WITHOUT_THE_TARGET, ...rustup });
    assert.equal(status, 1);
    assert.match(stderr, /rustup target add wasm32-unknown-unknown.*MAPSTO_INSTALL=1/s);
    assert.doesNotMatch(calls, /sudo|apt-get|^cargo/m);
  }
});

test("the browser tests do not install Chromium unasked", () => {
  const { status, stderr, calls } = run("web/test", {});
  assert.equal(status, 1);
  assert.match(stderr, /chromium.*MAPSTO_INSTALL=1/);
  assert.doesNotMatch(calls, /sudo|apt-get/);
});

test("the browser tests fail without Firefox or WebKitGTK, and install them only when they are asked to", () => {
  const needs = { "firefox-esr": "firefox-esr", "WebKitWebDriver": "webkit2gtk-driver", "Xvfb": "xvfb" };
  for (const [missing, debianPackage] of Object.entries(needs)) {
    const present = ["chromium", ...Object.keys(needs)].filter((tool) => tool !== missing);
    const mocks = Object.fromEntries(present.map((tool) => [tool, ""]));
    const { status, stderr, calls } = run("web/test", mocks);
    assert.equal(status, 1);
    assert.match(stderr, new RegExp(`${debianPackage}.*MAPSTO_INSTALL=1`));
    assert.doesNotMatch(calls, /sudo|apt-get/);
    const asked = run("web/test", mocks, { MAPSTO_INSTALL: "1" });
    assert.match(asked.calls, new RegExp(`^apt-get install .* ${debianPackage}$`, "m"));
  }
});

test("when it is asked to, the build installs Debian's compiler", () => {
  for (const variable of ["MAPSTO_INSTALL", "MAPSTO_DEBIAN_RUST"]) {
    assert.match(run("web/build", WITHOUT_THE_TARGET, { [variable]: "1" }).calls, /^apt-get install .* rustc-web /m);
  }
  assert.doesNotMatch(run("web/build", {}, { MAPSTO_INSTALL: "1" }).calls, /apt-get/);
});

test("the home folder is hidden, whatever its name and whatever flags are set", () => {
  const HOME = `/home/O'Brien "the $elder" *`;
  const hidden = `--remap-path-prefix=${HOME}=~`;
  for (const [variables, flags] of [
    [{}, [hidden]],
    [{ RUSTFLAGS: "" }, [hidden]],
    [{ RUSTFLAGS: " -D warnings\n-C opt-level=2 " }, ["-D", "warnings", "-Copt-level=2", hidden]],
    [{ RUSTFLAGS: "-C target-cpu=native -Clink-arg=-fuse-ld=mold -g" }, ["-g", hidden]],
    [{ RUSTFLAGS: "-g", CARGO_ENCODED_RUSTFLAGS: '--cfg\x1fa="b c"' }, ["--cfg", 'a="b c"', hidden]],
    [{ CARGO_HOME: "/data/ada" }, [hidden, "--remap-path-prefix=/data/ada=~/.cargo"]],
  ]) {
    const ran = run("web/build", {}, { HOME, ...variables });
    assert.deepEqual([ran.status, ran.flags], [0, flags]);
  }
});

test("the built page does not name the home folder", () => {
  const [, base64] = readFileSync(FILE, "utf8").match(/<script id="module"[^>]*>([^<]*)/);
  const module = inflateSync(Buffer.from(base64, "base64"));
  assert(module.includes("/registry/src/"), "the module has no paths to look at");
  assert(!module.includes(join(homedir(), ".cargo")));
});
