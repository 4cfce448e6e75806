// What becomes of one wrapper and its calls, given which risks the user takes.
import { Obstacle } from './obstacle.js';
import type { Proposal } from './schedule.js';
import type { Survey, Use } from './survey.js';
import type { Wrapper } from './wrapper.js';

export interface Verdict {
  readonly wrapper: Wrapper;
  readonly calls: number;
  readonly proposals: readonly Proposal[];
  /** The calls and other uses that stay. */
  readonly staying: readonly { readonly use: Use; readonly obstacle: Obstacle }[];
  /** Why the wrapper stays, whatever becomes of its uses. */
  readonly obstacle: Obstacle | undefined;
  /** The suspicions that only `--unsafe` gets past: at a use, or else at the wrapper. */
  readonly risks: readonly { readonly use?: Use; readonly obstacle: Obstacle }[];
}

export function verdictOn(wrapper: Wrapper, survey: Survey, isUnsafe: boolean): Verdict {
  const proposals: Proposal[] = [];
  const staying: Verdict['staying'][number][] = [];
  const risks: Verdict['risks'][number][] = [];
  const uses = survey.usesOf(wrapper);
  const fault = survey.obstacleTo(wrapper) ?? survey.privateTargetOf(wrapper);
  for (const use of fault ? [] : uses) {
    const { name, outcome, doubt } = use;
    const risk = doubt ? new Obstacle('unknown-call', `the name may mean something else: ${doubt}`, true) : undefined;
    const obstacle = outcome instanceof Obstacle ? outcome : risk;
    if (obstacle && !(obstacle.isRisk && isUnsafe)) {
      staying.push({ use, obstacle });
      continue;
    }
    if (obstacle) risks.push({ use, obstacle });
    if (name && !(outcome instanceof Obstacle)) proposals.push({ ...outcome, name, wrapper });
  }

  const need = fault ?? survey.needFor(wrapper);
  const isOverridden = need?.isRisk && isUnsafe;
  if (need && isOverridden) risks.push({ obstacle: need });
  const calls = uses.filter(({ isCall }) => isCall).length;
  const obstacle = isOverridden ? undefined : need;
  const blocker = obstacle ?? staying[0]?.obstacle;
  // Its calls would only gain a qualifier, which is worth it if the wrapper goes for that.
  if (!fault && blocker && survey.isNamesakeOfTarget(wrapper)) {
    return { wrapper, calls, proposals: [], staying: obstacle ? [] : staying.slice(0, 1), risks: [], obstacle };
  }
  return { wrapper, calls, proposals, staying, risks, obstacle };
}
