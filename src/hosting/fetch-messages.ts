/** Between the platform's `Request` and `Response` and the site's plain data. */
import type { WebRequest, WebResponse } from '../extensions/server/extension.js';

const WITHOUT_BODY = [204, 205, 304];

async function readBody(request: Request, limit: number): Promise<Uint8Array | undefined> {
  if (Number(request.headers.get('content-length')) > limit) return undefined;
  // Firefox gives a request's body only whole.
  const reader = request.body?.getReader();
  const parts: BlobPart[] = reader ? [] : [await request.blob()];
  let length = 0;
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
    length += next.value.length;
    if (length > limit) return void (await reader?.cancel());
    parts.push(next.value);
  }
  const whole = new Blob(parts);
  return whole.size > limit ? undefined : new Uint8Array(await whole.arrayBuffer());
}

/** Gives the refusal if the body is too large. */
export async function readRequest(
  request: Request,
  maxBody: number,
): Promise<WebRequest | Response> {
  const { method, url } = request;
  const headers = Object.fromEntries(request.headers);
  if (method === 'GET' || method === 'HEAD') return { method, url, headers };
  const body = await readBody(request, maxBody);
  if (body) return { method, url, headers, body };
  return new Response(`A request's body has at most ${maxBody} bytes.`, { status: 413 });
}

export function toResponse(response: WebResponse, { method }: WebRequest): Response {
  const { status, message, headers, body } = response;
  const hasBody = method !== 'HEAD' && !WITHOUT_BODY.includes(status);
  return new Response(hasBody ? (body as BodyInit | undefined) : undefined, {
    status,
    statusText: message,
    headers: headers.map(([name, value]) => [name, value]),
  });
}
