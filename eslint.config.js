import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  { ignores: ["build/"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    files: ["web/**/*.ts", "tools/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
      "max-lines": ["error", 450],
      "max-lines-per-function": ["error", 90],
      "no-restricted-properties": [
        "error",
        { property: "innerHTML", message: "Names come from users' files: set textContent." },
      ],
    },
  },
];
