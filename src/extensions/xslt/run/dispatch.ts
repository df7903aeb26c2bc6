/** Invokes templates, and finds the rule for an item. */
import {
  ANY_EFFECT,
  ANY_SEQUENCE,
  ATTRIBUTE,
  describeValue,
  ELEMENT,
  Frame,
  itemAt,
  lengthOf,
  newSlots,
  NodeRows,
  Operand,
  reference,
  START,
  tailCall,
  TEXT,
  tick,
  USES_FOCUS,
  XNode,
  XyliteError,
  type CallSite,
  type Compiler,
  type Evaluator,
  type Expr,
  type Item,
  type NodeTable,
  type Pre,
  type Routine,
  type Sequence,
  type SourcePosition,
  type VariableReference,
  type XArray,
} from '../../../interface/index.js';
import type { Ambient, Arguments } from '../model/ambient.js';
import { AMBIENT, ARGUMENTS, OUTPUT, Template, type Mode, type Rule } from '../model/components.js';
import { shownName } from '../source/names.js';
import type { OutputWriter } from '../trees/output-writer.js';
import { beginBuiltInRule } from './built-in-rules.js';
import { custom, emitting, isRecording } from './operations.js';
import { RunKey, runOf, type Transformation } from './transformation.js';

/** A template as one run calls it. It is compiled when it is first called. */
export class TemplateCall {
  #routine: Routine | undefined = undefined;

  constructor(
    private readonly run: Transformation,
    private readonly template: Template,
  ) {}

  frame(ambient: Ambient, args: Arguments, rule: Sequence, out: OutputWriter): Frame {
    const routine = (this.#routine ??= this.run.routineOf(this.template.checked()));
    const slots = newSlots(Math.max(routine.slotCount, 4), ambient, args);
    slots[2] = rule;
    // Only the body's outermost node reads it.
    slots[3] = out as unknown as Sequence;
    return new Frame(slots);
  }

  /** In tail position, the call is left for the body's caller to make. */
  invoke(frame: Frame, site: CallSite, isTail: boolean): void {
    const routine = this.#routine as Routine;
    tick();
    if (isTail) this.run.tailCall = tailCall(routine, frame, site);
    else routine.run(frame, site);
  }
}

/** The outermost node of a template's body. Its value is the tail call, if there is one. */
export function templateBody(content: Expr, position: SourcePosition): Expr {
  const value = ([output, body]: readonly Expr[], compiler: Compiler): Evaluator => {
    const run = runOf(compiler);
    const slot = compiler.slotOf((output as VariableReference).variable);
    const write = compiler.writer(body);
    return (frame) => {
      write(frame, frame.slots[slot] as unknown as OutputWriter);
      const call = run.tailCall;
      run.tailCall = undefined;
      return call;
    };
  };
  const operation = { name: 'template', type: ANY_SEQUENCE, flags: ANY_EFFECT, value };
  return custom(operation, [reference(OUTPUT, position), content], position);
}

/** A rule as one run uses it; without one, the built-in rule. */
class Candidate {
  readonly call: TemplateCall;
  readonly site: CallSite;
  readonly isUnconditional: boolean;
  #matches: ((item: Item) => boolean) | undefined = undefined;

  constructor(
    private readonly run: Transformation,
    template: Template,
    readonly rule: Rule | undefined,
  ) {
    this.call = new TemplateCall(run, template);
    this.site = template.site;
    this.isUnconditional = !rule?.pattern.condition;
  }

  matches(item: Item): boolean {
    if (this.isUnconditional) return true;
    this.#matches ??= this.run.matcherOf((this.rule as Rule).pattern);
    return (this.#matches as (item: Item) => boolean)(item);
  }
}

/** What an instruction hands to the templates that it applies. */
export interface Application {
  readonly ambient: Ambient;
  readonly args: Arguments;
  readonly out: OutputWriter;
  readonly isTail: boolean;
  /** Whether nothing may be written but by a call, which a replay does not repeat. */
  readonly isRecorded: boolean;
}

const DISPATCHERS = new RunKey(() => new Map<Mode, Dispatcher>());

/** The rules of one mode in one run, by the name of the node, which also tells its kind. */
export class Dispatcher {
  readonly #byName: (readonly Candidate[] | undefined)[] = [];
  #forOtherItems: readonly Candidate[] | undefined = undefined;
  readonly #builtIn: Candidate;
  readonly #looksFurther: boolean;
  readonly #copiesText: boolean;

  private constructor(
    private readonly run: Transformation,
    readonly mode: Mode,
  ) {
    this.#builtIn = new Candidate(run, (mode.builtIn ??= builtInTemplate(mode)), undefined);
    this.#looksFurther = mode.failsOnConflict || mode.warnsOnConflict;
    this.#copiesText = mode.onNoMatch.endsWith('copy') && !mode.warnsOnNoMatch;
  }

  static of(run: Transformation, mode: Mode): Dispatcher {
    const known = run.part(DISPATCHERS);
    let dispatcher = known.get(mode);
    if (!dispatcher) known.set(mode, (dispatcher = new Dispatcher(run, mode)));
    return dispatcher;
  }

  applyToAll(items: Sequence, application: Application): void {
    const size = lengthOf(items);
    if (!(items instanceof NodeRows)) {
      for (let index = 0; index < size; index++)
        this.#apply(itemAt(items, index), index + 1, size, application);
      return;
    }
    const { table } = items;
    for (let index = 0; index < size; index++)
      this.#applyToRow(table, items.rowAt(index), index + 1, size, application);
  }

  /** To the rows from `first` up to `end` that are siblings, without making a sequence of them. */
  applyToSiblings(table: NodeTable, first: Pre, end: Pre, application: Application): void {
    let size = 0;
    for (let row = first; row < end; row += table.size[row]) size++;
    for (let row = first, position = 1; row < end; row += table.size[row])
      this.#applyToRow(table, row, position++, size, application);
  }

  /** Applies the strongest rule among those that pass, to the context item of `caller`. */
  applyNext(caller: Frame, passes: (rule: Rule) => boolean, application: Application): void {
    const item = caller.item as Item;
    const candidates = this.#candidatesFor(item).filter(({ rule }) => !rule || passes(rule));
    const chosen = this.#choose(candidates, item);
    this.#invoke(chosen, item, caller.position, caller.size, application, application.isTail);
  }

  #applyToRow(table: NodeTable, row: Pre, position: number, size: number, to: Application): void {
    const candidates = this.#candidatesAt(table, row);
    if (candidates.length === 1 && table.kind[row] === TEXT && this.#copiesText && !to.isRecorded)
      return to.out.text(table.value(row));
    const node = new XNode(table, row);
    const chosen = this.#choose(candidates, node);
    this.#invoke(chosen, node, position, size, to, to.isTail && position === size);
  }

  #apply(item: Item, position: number, size: number, to: Application): void {
    const chosen = this.#choose(this.#candidatesFor(item), item);
    this.#invoke(chosen, item, position, size, to, to.isTail && position === size);
  }

  #invoke(
    { call, rule, site }: Candidate,
    item: Item,
    position: number,
    size: number,
    { ambient, args, out }: Application,
    isTail: boolean,
  ): void {
    const frame = call.frame(ambient, args, rule, out);
    frame.item = item;
    frame.position = position;
    frame.size = size;
    call.invoke(frame, site, isTail);
  }

  /** The last candidate is the built-in rule, which matches all. */
  #choose(candidates: readonly Candidate[], item: Item): Candidate {
    let index = 0;
    while (!candidates[index].matches(item)) index++;
    if (this.#looksFurther) this.#checkConflict(candidates.slice(index), item);
    return candidates[index];
  }

  #checkConflict([{ rule }, ...others]: readonly Candidate[], item: Item): void {
    const rival = others.find(
      (each) =>
        rule &&
        each.rule?.compareRank(rule) === 0 &&
        each.rule.template !== rule.template &&
        each.matches(item),
    );
    if (!rule || !rival) return;
    const lines = `${rival.site.line} and ${rule.template.site.line}`;
    const message = `The template rules at lines ${lines} both match ${describeValue(item)}.`;
    if (this.mode.failsOnConflict) throw new XyliteError('XTDE0540', message);
    this.run.settings.onWarning?.(message);
  }

  #candidatesFor(item: Item): readonly Candidate[] {
    if (item instanceof XNode) return this.#candidatesAt(item.table, item.pre);
    return (this.#forOtherItems ??= this.#candidatesOf(this.mode.rulesForOtherItems()));
  }

  #candidatesAt(table: NodeTable, row: Pre): readonly Candidate[] {
    const byName = this.#byName;
    const name = table.name[row];
    const known = name < byName.length ? byName[name] : undefined;
    if (known) return known;
    if (this.mode.isTyped && (table.kind[row] === ELEMENT || table.kind[row] === ATTRIBUTE))
      throw new XyliteError('XTTE3100', 'The mode takes only nodes that a schema has typed.');
    while (byName.length <= name) byName.push(undefined);
    return (byName[name] = this.#candidatesOf(this.mode.rulesFor(table, row)));
  }

  #candidatesOf(rules: readonly Rule[]): Candidate[] {
    return [...rules.map((rule) => new Candidate(this.run, rule.template, rule)), this.#builtIn];
  }
}

function builtInTemplate(mode: Mode): Template {
  const template = new Template(`built into mode ${shownName(mode.name)}`, START);
  const operands = [reference(AMBIENT, START), reference(ARGUMENTS, START)];
  const traits = {
    name: 'built-in rule',
    type: ANY_SEQUENCE,
    flags: ANY_EFFECT | USES_FOCUS,
    calls: true,
  };
  const content = emitting(traits, operands, START, ([ambient, args], compiler) => {
    const run = runOf(compiler);
    const dispatcher = Dispatcher.of(run, mode);
    const [ambientOf, argumentsOf] = [new Operand(ambient, compiler), new Operand(args, compiler)];
    const isRecorded = isRecording(compiler);
    const begin = compiler.once((frame, out: OutputWriter) =>
      beginBuiltInRule(mode, frame.item as Item, out, run),
    );
    return (frame, out) => {
      const rest = begin(frame, out);
      if (rest === 'nothing') return;
      const to: Application = {
        ambient: ambientOf.get(frame) as Ambient,
        args: argumentsOf.get(frame) as Arguments,
        out,
        isTail: false,
        isRecorded,
      };
      if (rest === 'members') {
        for (const member of (frame.item as XArray).members()) dispatcher.applyToAll(member, to);
        return;
      }
      const { table, pre } = frame.item as XNode;
      const firstChild = table.firstChild(pre);
      if (rest !== 'children') dispatcher.applyToSiblings(table, pre + 1, firstChild, to);
      dispatcher.applyToSiblings(table, firstChild, table.end(pre), to);
      if (rest === 'content of copy') out.close();
    };
  });
  template.define = () => templateBody(content, START);
  return template;
}
