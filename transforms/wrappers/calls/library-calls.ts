// Checks that a direct call of a listed library routine does what the wrapper's call of it did.
import { isDeclaredInFile } from '../../../src/semantics/names/visibility.js';
import { blocked, isObstacle, type Obstacle } from '../../../src/semantics/obstacle.js';
import type { Semantics } from '../../../src/semantics/semantics.js';
import { declarationsNamedBy, isConstant } from '../../../src/semantics/types/constants.js';
import { hasFamily } from '../../../src/semantics/types/type.js';
import type { Node } from '../../../src/syntax/tree/node.js';
import { parametersOf, typeNodeOf } from '../../../src/syntax/tree/shapes.js';
import { isInLibrary, unseenSysUtilsAt, wouldMeanLibrary } from '../routine/library-names.js';
import { isSizeInt, type LibraryRoutine } from '../routine/library-routines.js';
import type { Wrapper } from '../routine/wrapper.js';
import { hasWrittenType } from '../routine/written-types.js';
import { OverloadChoice } from './overload-choice.js';

/** Delphi has one routine of each of these names, so any argument is converted as it was for the wrapper. */
const SINGLE_IN_DELPHI = new Set(['stringreplace', 'fileexists', 'directoryexists', 'strtoint', 'strtointdef']);
const COMPARISONS = new Set(['=', '<>', '<', '<=', '>', '>=']);
const TAKING_ANY_INTEGER = new Set([
  'write',
  'writeln',
  'copy',
  'delete',
  'insert',
  'setlength',
  'inc',
  'dec',
  'inttostr',
]);

/** @param args The arguments of the direct call. */
export function obstacleToLibraryCall(
  call: Node,
  args: readonly Node[],
  wrapper: Wrapper,
  routine: LibraryRoutine,
  semantics: Semantics,
): Obstacle | undefined {
  const isFpc = semantics.project.dialect === 'fpc';
  const name = wrapper.calleeName.text;
  const isSingle = !isFpc && SINGLE_IN_DELPHI.has(routine.key);
  if (!isSingle && !picksSameOverload(args, wrapper, routine, semantics))
    return blocked('overload', `these arguments could pick another ${name}`);
  const isNarrowed = isFpc && routine.key === 'pos' && !isSizeInt(typeNodeOf(wrapper.declaration.nodes[0]), semantics);
  return isNarrowed && !ignoresWidth(call, semantics)
    ? blocked('types-convert', `${name} gives a SizeInt where the wrapper gives an Integer, which could matter here`)
    : undefined;
}

/**
 * An argument of the parameter's own type picks what the parameter did, and so does ASCII text. The one exception is a
 * single character that Pos looks for, whose overload gives the same position.
 */
function picksSameOverload(
  args: readonly Node[],
  { parameters, passed }: Wrapper,
  routine: LibraryRoutine,
  semantics: Semantics,
): boolean {
  if (parameters.length === 0) return true;
  const choice = new OverloadChoice(semantics);
  const types = passed.map((each) => (typeof each === 'number' ? parameters[each].type : undefined));
  const stringType = types.find((type, index) => type && routine.parameters[index] === 'string');
  return args.every((argument, index) => {
    const [kind, type] = [routine.parameters[index], types[index]];
    const value = choice.valueOf(argument);
    if (kind !== 'string')
      return !type || kind !== 'integer' || choice.isSmallInteger(value) || hasWrittenType(argument, type, semantics);
    if (!stringType || !choice.isDefaultString(value, stringType, argument)) return false;
    // Free Pascal takes a sum of constants for a short string, and finds Pos('a', 'b') ambiguous.
    const isCharacter = hasFamily(semantics.typeOf(value), 'char');
    return (
      routine.key !== 'pos' ||
      !((value.kind === 'Binary' && isConstant(value, semantics)) || (index === 1 && isCharacter))
    );
  });
}

/** Whether the place takes a small number alike as an Integer and as an Int64. */
function ignoresWidth(expression: Node, semantics: Semantics): boolean {
  const parent = expression.parentOrThrow;
  const isInteger = (node: Node | undefined): boolean =>
    node !== undefined && semantics.typeOf(node).every(({ family }) => family === 'integer');
  if (parent.is('Binary')) {
    if (!parent.children.every(isInteger)) return false;
    return COMPARISONS.has(parent.key) || (['+', '-'].includes(parent.key) && ignoresWidth(parent, semantics));
  }
  if (parent.is('Assignment')) return isInteger(parent.target);
  if (parent.is('Index'))
    return semantics.typeOf(parent.subject).every(({ family }) => family === 'string' || family === 'array');
  if (parent.is('Parenthesized') || parent.is('Formatted')) return ignoresWidth(parent, semantics);
  if (!parent.is('Call')) return parent.kind === 'CallStatement' || parent.kind === 'For';
  const routines = declarationsNamedBy(parent.callee, semantics);
  if (routines.length > 0 && routines.every((each) => isInLibrary(each, semantics) && TAKING_ANY_INTEGER.has(each.key)))
    return true;
  const [routine, ...overloads] = routines;
  const isOnly = routine?.kind === 'routine' && overloads.length === 0;
  return isOnly && isInteger(parametersOf(routine.nodes[0])[parent.arguments.indexOf(expression)]?.type);
}

/** The text that means a name of System or SysUtils at a call, where that unit's source is missing. */
export function unseenLibraryName(
  name: Node,
  unit: LibraryRoutine['unit'],
  at: Node,
  semantics: Semantics,
): string | Obstacle {
  if (wouldMeanLibrary(name.key, at, semantics)) return name.text;
  const qualifier = unit === 'system' ? 'System' : unseenSysUtilsAt(at, semantics)?.name;
  if (!qualifier)
    return blocked('out-of-reach', `${name.text} is in SysUtils, which is not used here and has no source`);
  return isDeclaredInFile(qualifier.toLowerCase().split('.')[0], at, semantics)
    ? blocked('out-of-reach', `${name.text} may be hidden here, and so is the name of its unit`)
    : `${qualifier}.${name.text}`;
}

export function unseenFlagsText(flags: Node, at: Node, semantics: Semantics): string | Obstacle {
  let [text, position] = ['', flags.start];
  for (const flag of flags.children) {
    const name = unseenLibraryName(flag, 'sysutils', at, semantics);
    if (isObstacle(name)) return name;
    text += flags.file.text.slice(position, flag.start) + name;
    position = flag.end;
  }
  return text + flags.file.text.slice(position, flags.end);
}
