import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { "eqeqeq": "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["page/*.js"],
    languageOptions: { sourceType: "script" },
    // The scripts use one another's top-level names. TypeScript sees them together, and finds any that is undefined.
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
  {
    files: ["tests/*.js"],
    // The tests send some of their functions to the browser, and look for escape sequences.
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { "no-control-regex": "off" },
  },
];
