// Computes and caches the effect summaries of routines and other code.
import type { Node } from '../../syntax/tree/node.js';
import { flatMap, remember } from '../../util/collections.js';
import { IdMap } from '../../util/id-map.js';
import { workingOn } from '../../util/progress.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Semantics } from '../semantics.js';
import type { Analyses } from './analyses.js';
import { CodeReader } from './code-reader.js';
import { DeclarationTraits } from './declaration-traits.js';
import { Dispatch } from './dispatch.js';
import { Ownership } from './ownership.js';
import type { SharedState } from './resource.js';
import { inputsOf, Summary } from './summary.js';
import { Values } from './values.js';

/** A routine that passes an input on through more routines than this is assumed to change it. */
const MAX_RECEIVERS = 40;

export class Summarizer implements Analyses {
  readonly dispatch: Dispatch;
  readonly ownership: Ownership;
  readonly values: Values;
  readonly traits: DeclarationTraits;
  private readonly ofRoutines = new IdMap<Declaration, Summary>();
  private readonly changers = new Map<SharedState, Map<Declaration, boolean>>();

  constructor(readonly semantics: Semantics) {
    this.dispatch = new Dispatch(semantics);
    this.ownership = new Ownership(semantics, this.dispatch);
    this.values = new Values(semantics, this.dispatch);
    this.traits = new DeclarationTraits(semantics, this.dispatch);
  }

  ofRoutine(routine: Declaration): Summary {
    return this.ofRoutines.get(routine) ?? this.ofRoutines.set(routine, this.ofCode(routine.bodies));
  }

  ofCode(nodes: readonly Node[]): Summary {
    const summary = new Summary();
    if (nodes.length > 0) workingOn('following code in', nodes[0].file.path);
    for (const node of new Set(flatMap(nodes, ({ twins }) => twins))) new CodeReader(this, node, summary).run();
    return summary;
  }

  /** Whether the routine changes Self or the objects among its arguments, directly or through its callees. */
  changesInput(routine: Declaration, input: SharedState): boolean {
    const known = remember(this.changers, input, () => new Map<Declaration, boolean>());
    return remember(known, routine, () => {
      const receivers: [Declaration, SharedState][] = [[routine, input]];
      for (const [receiver, held] of receivers) {
        const { accesses, callees } = this.ofRoutine(receiver);
        if (
          receivers.length > MAX_RECEIVERS ||
          accesses.some(({ place: resource, changes }) => changes && resource === held)
        )
          return true;
        for (const callee of callees) {
          for (const [role, resources] of inputsOf(callee)) {
            const isKnown = receivers.some((each) => each[0] === callee.routine && each[1] === role);
            if (resources.includes(held) && !isKnown) receivers.push([callee.routine, role]);
          }
        }
      }
      return false;
    });
  }
}
