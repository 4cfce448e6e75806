/** Why something has to stay as it is. */
export class Obstacle {
  constructor(
    /** The reason code, which is a promise to scripts. */
    readonly code: string,
    readonly reason: string,
    /** Whether it is only a suspicion, which `--unsafe` overrides. */
    readonly isRisk = false,
  ) {}
}
