/** An ESLint rule that reports what `problemOf(file, specifier, typesOnly)` says of a relative import. */
export function checkingImports(problemOf) {
  return {
    meta: { type: 'problem' },
    create(context) {
      function check(node) {
        const specifier = node.source?.value;
        if (typeof specifier !== 'string' || !specifier.startsWith('.')) return;
        const typesOnly = node.importKind === 'type' || node.exportKind === 'type';
        const message = problemOf(context.filename, specifier, typesOnly);
        if (message) context.report({ node, message });
      }
      return {
        ImportDeclaration: check,
        ImportExpression: check,
        ExportNamedDeclaration: check,
        ExportAllDeclaration: check,
      };
    },
  };
}
