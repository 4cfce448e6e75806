// Which units move. All moved code starts after all code that stays, so a unit that stays may hold earlier ones back.
import { indexBy } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import { NEVER } from '../../syntax/condition.js';
import type { Interference } from './interference.js';
import type { Launch } from './launch.js';
import type { Obstacle } from './obstacle.js';
import type { UnitMove } from './unit-move.js';

export class Selection {
  readonly moves = new Map<Module, UnitMove>();
  /** Why a unit stays or, if it is among the moves, the risk that is taken. */
  readonly objections = new Map<Module, Obstacle>();
  /** The modules that stay, and whose hold on others has not been looked at yet: for certain, and on suspicion. */
  readonly #unchecked = { certain: new Set<Module>(), suspected: new Set<Module>() };
  readonly #launchesOf: ReadonlyMap<Module, readonly Launch[]>;
  readonly #movingIn: ReadonlyMap<Launch, Set<Module>>;

  /** The modules of the launches that are not among the candidates stay. */
  constructor(
    candidates: readonly UnitMove[],
    launches: readonly Launch[],
    private readonly interference: Interference,
    private readonly unsafe: boolean,
  ) {
    for (const move of candidates) this.moves.set(move.unit, move);
    const isMoving = (module: Module): boolean => this.moves.has(module);
    this.#launchesOf = indexBy(launches, ({ order }) => order.modules);
    this.#movingIn = new Map(launches.map((launch) => [launch, new Set(launch.order.modules.filter(isMoving))]));
    const managers = new Set(launches.map(({ manager }) => manager?.module));
    for (const module of this.#launchesOf.keys()) if (!isMoving(module) && !managers.has(module)) this.#stays(module);
    // A moved unit's class constructors, and the release of its globals, stay too.
    for (const unit of this.moves.keys()) this.#stays(unit);
  }

  movingIn(launch: Launch): ReadonlySet<Module> {
    return this.#movingIn.get(launch) as Set<Module>;
  }

  /** Holds the unit back, unless this is only a suspicion and the user takes the risk. */
  object(unit: Module, obstacle: Obstacle): void {
    if (!this.moves.has(unit)) return;
    const isRiskTaken = this.unsafe && obstacle.isSuspicion;
    if (!isRiskTaken || !this.objections.has(unit)) this.objections.set(unit, obstacle);
    if (isRiskTaken) return;
    this.moves.delete(unit);
    for (const launch of this.#launchesOf.get(unit) ?? []) this.#movingIn.get(launch)?.delete(unit);
    this.#stays(unit);
  }

  /** Holds back all that has to stay with what stays. Certain reasons come first, as they tell the user more. */
  settle(): void {
    const { certain, suspected } = this.#unchecked;
    for (const staying of suspected) {
      for (const each of certain) {
        certain.delete(each);
        this.#holdBackFor(each, ({ isSuspicion }) => !isSuspicion);
      }
      suspected.delete(staying);
      this.#holdBackFor(staying, () => true);
    }
  }

  #stays(module: Module): void {
    if (!this.interference.leavesCode(module, this.moves.has(module))) return;
    this.#unchecked.certain.add(module);
    this.#unchecked.suspected.add(module);
  }

  #holdBackFor(staying: Module, counts: (obstacle: Obstacle) => boolean): void {
    for (const launch of this.#launchesOf.get(staying) ?? []) {
      for (const unit of this.movingIn(launch)) {
        if (unit === staying || launch.order.before(unit, staying) === NEVER) continue;
        const obstacle = this.interference.withStaying(unit, staying, this.moves.has(staying));
        if (obstacle && counts(obstacle)) this.object(unit, obstacle);
      }
    }
  }
}
