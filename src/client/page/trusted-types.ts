/** Trusted values are typed as strings here, because the DOM's declarations know no others. */
interface Policy {
  createHTML(xml: string): string;
  createScriptURL(address: string): string;
}

interface WithTrustedTypes {
  trustedTypes?: { createPolicy(name: string, rules: Policy): Policy };
}

const UNCHANGED: Policy = { createHTML: (xml) => xml, createScriptURL: (address) => address };

let policy: Policy | undefined;

/**
 * The Trusted Types policy `xylite`. It sees only the worker's address, and XML on its way into
 * an inert document.
 */
export function trusted(): Policy {
  try {
    policy ??= (globalThis as WithTrustedTypes).trustedTypes?.createPolicy('xylite', UNCHANGED);
  } catch {
    // The page does not allow the name. Plain strings still work unless it also enforces types.
  }
  return (policy ??= UNCHANGED);
}
