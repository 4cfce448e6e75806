// The guard behind every transform: a name that no edit touched must mean afterwards what it meant before.
import type { Project } from '../../project/project.js';
import type { Module } from '../../project/units/module.js';
import type { Problem } from '../../source/problem.js';
import { wordNumber } from '../../syntax/lexer/words.js';
import type { Node } from '../../syntax/tree/node.js';
import { unique } from '../../util/collections.js';
import { mentioningAny } from '../names/mentions.js';
import { nameIndexOf } from '../names/name-index.js';
import { scopesOf } from '../scopes/file-scopes.js';
import { type Semantics, semanticsOf } from '../semantics.js';
import { changedMeaning } from './changed-meaning.js';
import { Correspondence } from './correspondence.js';
import type { Relocation } from './counterparts.js';
import { type EditReach, reachOfEdits } from './edit-reach.js';
import { findBrokenFamily } from './family-check.js';
import { findChangedForm } from './form-check.js';
import { NewNames } from './new-names.js';
import { differencesAfterMove } from './relocation-check.js';
import type { EditsByFile, TokenMap } from './token-map.js';

export interface Comparison {
  /** The first thing that the edits would break, at its place before them. */
  readonly problem: Problem | undefined;
  readonly warnings: readonly Problem[];
  /** Every name whose meaning would change. */
  changedNames(): Problem[];
}

export function compareMeanings(
  before: Project,
  after: Project,
  byFile: EditsByFile,
  relocation?: Relocation,
): Comparison {
  const edits = new Correspondence(semanticsOf(before), semanticsOf(after), byFile, relocation);
  const edited = unique([...byFile.keys()].flatMap((path) => before.includersOf(path))).filter((module) =>
    survives(module, after),
  );
  const syntaxes = edited.map(({ syntax }) => syntax);
  const newNames = new NewNames(syntaxes, edits);
  const changedNames = (): Generator<Problem, undefined> => new MeaningCheck(edits).run(edited);
  const problem =
    differencesAfterMove(edits).find(({ kind }) => kind !== 'doubt') ??
    changedNames().next().value ??
    findBrokenFamily(syntaxes, edits) ??
    newNames.findCaptured() ??
    findChangedForm(edits);
  return { problem, warnings: problem ? [] : newNames.undeclared(), changedNames: () => [...changedNames()] };
}

const survives = (module: Module, after: Project): boolean =>
  !module.syntax.error && after.findFile(after.pathAfterChanges(module.path)) !== undefined;

class MeaningCheck {
  private readonly before: Semantics;
  private readonly after: Semantics;

  constructor(private readonly edits: Correspondence) {
    ({ before: this.before, after: this.after } = edits);
  }

  *run(edited: readonly Module[]): Generator<Problem, undefined> {
    const { project } = this.before;
    const reaches = new Map(
      edited.map((module) => [
        module,
        reachOfEdits(
          this.edits.mapOf(module.syntax),
          module,
          this.after.project.moduleAt(this.edits.pathAfter(module.path)),
          this.after,
        ),
      ]),
    );
    const sharedKeys = unique([
      ...this.edits.renamedKeys(),
      ...[...reaches.values()].flatMap((reach) => [...reach.sharedKeys]),
    ]);
    const sharedWords = new Set(sharedKeys.map(wordNumber));
    const isEverywhere = [...reaches.values()].some(({ wholeOf }) => wholeOf === 'project');

    const withSharedKeys = new Set(
      mentioningAny(
        project.modules.map(({ syntax }) => syntax),
        sharedKeys,
      ),
    );

    for (const module of project.modules) {
      const reach = reaches.get(module);
      if (!reach && !isEverywhere && !withSharedKeys.has(module.syntax)) continue;
      if (!survives(module, this.after.project)) continue;
      const map = this.edits.mapOf(module.syntax);
      const everything = isEverywhere || reach?.wholeOf;
      for (const name of everything ? module.syntax.find('Name') : this.namesInReach(map, sharedWords, reach)) {
        const message = changedMeaning(name, this.edits);
        if (message) yield { ...name.location, message };
      }
    }
    return undefined;
  }

  private namesInReach(map: TokenMap, sharedWords: ReadonlySet<number>, reach: EditReach | undefined): Node<'Name'>[] {
    const { syntax } = map.before;
    const { tree } = syntax;
    const ownWords = new Set([...(reach?.ownKeys ?? [])].map(wordNumber));
    const interfaceEnd = scopesOf(syntax).interfaceEnd();
    const { words, ids, starts } = nameIndexOf(syntax);
    const found = new Set<number>();
    for (let position = 0; position < words.length; position++) {
      const word = words[position];
      const isAffected = sharedWords.has(word) || ownWords.has(word);
      const inInterface = isAffected || reach?.importedWords.interface.has(word);
      const inImplementation = isAffected || reach?.importedWords.implementation.has(word);
      if (!inInterface && !inImplementation) continue;
      for (let i = starts[position]; i < starts[position + 1]; i++) {
        if (tree.firstTokenOf(ids[i]) < interfaceEnd ? inInterface : inImplementation) found.add(ids[i]);
      }
    }
    for (const id of reach ? namesInEditedCode(map, reach) : []) found.add(id);
    return tree.withoutTwins<'Name'>([...found].sort((a, b) => tree.firstTokenOf(a) - tree.firstTokenOf(b)));
  }
}

/** The ids, from before the edits, of the names that are in edited code before or after the edits. */
function namesInEditedCode(map: TokenMap, { code }: EditReach): number[] {
  const { tree } = map.before.syntax;
  const endsUpIn = ({ firstToken, lastToken }: Node, name: number): boolean => {
    const token = map.follow(tree.firstTokenOf(name)) ?? -1;
    return firstToken <= token && token <= lastToken;
  };
  const inEditedCode = code.before.flatMap(({ firstToken, lastToken }) => tree.within('Name', firstToken, lastToken));
  const known = new Set(inEditedCode);
  return [
    ...inEditedCode,
    ...code.after.flatMap((node) =>
      tree.within('Name', ...map.sourceOf(node)).filter((name) => !known.has(name) && endsUpIn(node, name)),
    ),
  ];
}
