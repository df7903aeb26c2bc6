import { generateKeyPairSync } from 'node:crypto';

/** An RSA key in the forms that users have. */
export function newRsaKey() {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return {
    pem: privateKey.export({ type: 'pkcs8', format: 'pem' }) as string,
    publicPem: publicKey.export({ type: 'spki', format: 'pem' }) as string,
    privateKey,
    publicKey,
  };
}

/** Has much that canonical XML treats specially. */
export const AWKWARD_DOCUMENT = `<?pi before?><!--first-->
<bill xmlns="urn:bill" xmlns:unused="urn:unused" xmlns:b="urn:a" xmlns:a="urn:b" xml:lang="en" z="1" a:n="&#9;&#10;&quot;&lt;>" b:n="é😀">
  <!--draft--><to xmlns="" xml:space="preserve">Mill &amp; Co&#13;]]&gt;<empty/></to>
  <a:sum xmlns:a="urn:b" Id="sum" unit="EUR">40<?note?></a:sum>
</bill><!--last--><?pi after?>`;
