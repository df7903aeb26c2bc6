import {
  ContextKey,
  controlled,
  Environment,
  isBelow,
  withLegalCharacters,
  withTimeout,
  XyliteError,
  type Control,
  type Host,
  type Job,
  type Permission,
  type Plan,
  type QueryHooks,
  type Sequence,
  type Workspace,
} from '../../../interface/index.js';
import type { User } from '../../users/extension.js';
import type { WebRequest } from '../http/messages.js';
import { Form } from './form.js';
import { fileAt, type Webapp } from './webapp.js';

export interface SiteSettings {
  readonly webapp: Webapp;
  /** The path below which everything is served, without a final slash. */
  readonly contextPath?: string;
  /** Every request runs as this user, without a login. */
  readonly user?: string;
  /** RESTXQ and the static files do. */
  readonly restxqUser?: string;
  /** Other origins that count as this site, and get CORS headers. */
  readonly origins?: readonly string[];
  /** The milliseconds that a query or a script may take. */
  readonly timeout: number;
  /** For a host that cannot set cookies: they are kept in the store. */
  readonly keepsCookies?: boolean;
}

/** What the modules `rest:` ask of the RESTXQ application. */
export interface Application {
  describe(baseUri: string): string;
  forget(): void;
}

export interface SiteParts {
  readonly host: Host;
  readonly settings: SiteSettings;
  readonly application: Application;
}

/** Where a request is going. A forward changes it. */
export interface Target {
  readonly url: URL;
  /** Below the context path, decoded, and without a final slash. */
  readonly path: string;
}

/** One request on its way through the site, with the user who made it. */
export class Exchange {
  readonly host: Host;
  readonly settings: SiteSettings;
  readonly application: Application;
  /** The most that it may do. */
  readonly permission: Permission;
  readonly attributes = new Map<string, Sequence>();
  /** For a session that the request starts. */
  newSessionId: string | undefined;
  #form: Form | undefined;
  #control: Control | undefined;

  /** @param isForeign Whether another site may have caused it. It can then only read. */
  constructor(
    { host, settings, application }: SiteParts,
    readonly request: WebRequest,
    public target: Target,
    readonly user: User,
    readonly isForeign: boolean,
  ) {
    this.host = host;
    this.settings = settings;
    this.application = application;
    this.permission = isForeign && isBelow('read', user.permission) ? 'read' : user.permission;
  }

  /** All of a request's queries share one time limit. */
  get control(): Control {
    return (this.#control ??= withTimeout({}, this.settings.timeout));
  }

  get contextPath(): string {
    return this.settings.contextPath ?? '';
  }

  get form(): Form {
    return (this.#form ??= new Form(this.request));
  }

  get cookies(): Map<string, string> {
    const cookies = new Map<string, string>();
    for (const pair of (this.request.headers.cookie ?? '').split(';')) {
      const equals = pair.indexOf('=');
      const name = pair.slice(0, Math.max(0, equals)).trim();
      const value = pair.slice(equals + 1).trim();
      if (name && !cookies.has(name)) cookies.set(name, value.replace(/^"(.*)"$/, '$1'));
    }
    return cookies;
  }

  header(name: string): string | undefined {
    const { headers } = this.request;
    const key = name.toLowerCase();
    return Object.hasOwn(headers, key) ? headers[key] : undefined;
  }

  queryValues(name: string): string[] {
    return this.target.url.searchParams.getAll(name).map((value) => withLegalCharacters(value));
  }

  /** @param isOwnCode Whether the query is the application's, and so may read its files. */
  hooks(isOwnCode: boolean): QueryHooks {
    const { webapp } = this.settings;
    return {
      caller: this.user,
      session: { options: {} },
      ownFile: isOwnCode ? (uri) => fileAt(webapp, uri) : undefined,
      prepare: (dynamic) => dynamic.set(currentExchange, this),
    };
  }

  /** Runs a job that has no query in it. Its work is bounded by its input, and so has no timeout. */
  submit<T>(plan: (environment: Environment) => Plan<T>, writes = false): Promise<T> {
    const job: Job<T> = {
      control: {},
      writes: () => writes,
      plan: (workspace) => plan(this.environment(workspace)),
    };
    return this.host.submit({}, job);
  }

  environment(workspace: Workspace): Environment {
    const { host, permission, user: caller } = this;
    return new Environment(host, workspace, { options: {} }, permission, undefined, { caller });
  }

  /** Parses or converts, outside any job. */
  compute<T>(work: () => T): T {
    return this.host.extensions.run(() => controlled({}, work));
  }
}

export const currentExchange = new ContextKey<Exchange>(() => {
  throw new XyliteError('basex:http', 'This function works only while an HTTP request is served.');
});
