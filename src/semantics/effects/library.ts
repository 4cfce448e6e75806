// What is known of the compilers' libraries by name, with or without their source. Anything that is not listed here may
// change both the library's state and the world outside.

const names = (text: string): ReadonlySet<string> => new Set(text.toLowerCase().trim().split(/\s+/));

/** Routines that touch only their arguments. Allocating memory counts as touching nothing. */
const SELF_CONTAINED = names(`
  Abs Addr AllocMem ArcTan Assigned BitSizeOf Break Chr CompareByte CompareChar CompareMem CompareStr CompareText Concat
  Continue Copy Cos Dec Default Delete Dispose Exclude Exit Exp FillByte FillChar FillDWord FillWord Finalize Frac
  FreeAndNil FreeMem GetMem GetMemoryManager Hi High Inc Include Initialize Insert Int IntToHex IntToStr Length Ln Lo Low
  LowerCase Max Min Move New Odd Ord Pi Pos Pred QuotedStr ReallocMem Round SameStr SameText SetLength SetString Sin
  SizeOf Slice Sqr Sqrt Str StringOfChar StringReplace StrLen StrPas StrToInt StrToInt64 StrToIntDef Succ Supports Swap
  Trim TrimLeft TrimRight Trunc TryStrToInt TypeInfo TypeOf UpCase UpperCase Val ZeroMemory WriteStr HexStr
  ParamCount ParamStr ExtractFileDir ExtractFileExt ExtractFileName ExtractFilePath ChangeFileExt
  IncludeTrailingPathDelimiter ExcludeTrailingPathDelimiter GetTickCount GetTickCount64 Now Date Time
  InitCriticalSection DoneCriticalSection EnterCriticalSection LeaveCriticalSection InitializeCriticalSection
  DeleteCriticalSection InterlockedIncrement InterlockedDecrement AtomicIncrement AtomicDecrement`);

/** Routines that also read settings, such as the decimal separator or the code page. */
const READS_SETTINGS = names(`
  Format FormatFloat FormatDateTime FloatToStr FloatToStrF StrToFloat StrToFloatDef TryStrToFloat CurrToStr DateToStr
  TimeToStr DateTimeToStr StrToDate StrToTime StrToDateTime AnsiUpperCase AnsiLowerCase AnsiCompareStr AnsiCompareText
  AnsiSameText UTF8Encode UTF8Decode BoolToStr`);

const CALCULATING_UNITS = names('Math StrUtils DateUtils Types Character Strings');
const INPUT_AND_OUTPUT = names('Write WriteLn Read ReadLn Flush Halt RunError Assert');

/** Any later arithmetic may depend on these. */
export const FLOATING_POINT_SETTERS = names(`
  Set8087CW SetMXCSR SetSSECSR SetExceptionMask SetFPUExceptionMask SetSSEExceptionMask SetRoundMode SetFPURoundMode
  SetSSERoundMode SetPrecisionMode`);

/** What these set up, any other code may depend on. */
export const MANAGER_ROUTINES = names(`
  ${[...FLOATING_POINT_SETTERS].join(' ')}
  SetMemoryManager SetThreadManager SetWideStringManager SetUnicodeStringManager SetVariantManager SetDynLibsManager
  SetResourceManager WideStringManager`);

const SELF_CONTAINED_CLASSES = names(`
  TObject TInterfacedObject TPersistent Exception TStrings TStringList THashedStringList TList TFPList TBits TThreadList
  TStack TQueue TDictionary THashSet TFPGList TFPGMap TFPHashList TCriticalSection TMemoryStream TStringStream
  TStringBuilder TMultiReadExclusiveWriteSynchronizer`);

/** Containers that free what they hold, and so run the project's destructors. */
const OWNING_CLASSES = names(`
  TObjectList TFPObjectList TFPGObjectList TFPGMapObject TFPHashObjectList TObjectDictionary TObjectStack TObjectQueue
  TInterfaceList TFPGInterfacedObjectList TCollection TOwnedCollection TComponent`);

/** Stands for the method that an assignment to a property or an element calls. */
export const SETTER = 'set property';
const RELEASING_METHODS = new Set([
  SETTER,
  ...names(`
  Free Destroy FreeAndNil DisposeOf Clear Delete DeleteRange Remove Pop Dequeue AddOrSetValue Assign`),
]);
const DESTROYING_ROUTINES = names('Free Destroy FreeAndNil DisposeOf');

export type LibraryEffect = 'none' | 'reads settings' | 'input and output' | 'anything';

export function effectOfRoutine(key: string, unitKey: string | undefined): LibraryEffect {
  if (SELF_CONTAINED.has(key)) return 'none';
  if (INPUT_AND_OUTPUT.has(key)) return 'input and output';
  const isCalculation = CALCULATING_UNITS.has(unitKey?.split('.').at(-1) ?? '') && !/rand|^set/.test(key);
  return READS_SETTINGS.has(key) || isCalculation ? 'reads settings' : 'anything';
}

/** @param classKeys The receiver's nearest library class first, then its ancestors. */
export function effectOfMethod(key: string, classKeys: readonly string[]): LibraryEffect {
  if (key.includes('file')) return 'input and output';
  const [nearest] = classKeys;
  const isContainer = SELF_CONTAINED_CLASSES.has(nearest) || (OWNING_CLASSES.has(nearest) && nearest !== 'tcomponent');
  if (!isContainer && !classKeys.includes('exception')) return 'anything';
  // A collection's items count as changing the library's state, and with it the collection.
  return /fmt|format|^append|^text$/.test(key) || classKeys.includes('tcollection') ? 'reads settings' : 'none';
}

export const endsProgram = (key: string): boolean => ['halt', 'runerror', 'abort'].includes(key);

export const destroys = (key: string): boolean => DESTROYING_ROUTINES.has(key);

export const isStrings = (classKey: string): boolean => classKey === 'tstrings' || classKey === 'tstringlist';

export const freesItsItems = (key: string, classKeys: readonly string[], stringsMayOwn: () => boolean): boolean =>
  RELEASING_METHODS.has(key) &&
  classKeys.some((each) => OWNING_CLASSES.has(each) || (isStrings(each) && stringsMayOwn()));

export const createsItems = (key: string, classKeys: readonly string[]): boolean =>
  ['add', 'insert', 'assign'].includes(key) && classKeys.some((each) => /^t(owned)?collection$/.test(each));

/** The methods of a container that work with the objects that they are given, rather than only storing them. */
export const usesItsArguments = (key: string): boolean =>
  /assign|stream|sort|search|^(add|set)strings$|^copyfrom$/.test(key);

/** Built-in routines that empty their first argument, or what it points to. */
export const emptiesItsArgument = (key: string): boolean =>
  ['setlength', 'finalize', 'dispose', 'delete'].includes(key);

export const isEventName = (key: string): boolean => /^(on|before|after)./.test(key);

/** Whether the class may be read from a form file, which names the methods that handle its events. */
export const mayBeStreamed = (classKeys: readonly string[]): boolean =>
  classKeys.includes('tcomponent') || classKeys.some((each) => /(form|frame|module)$/.test(each));

/** Built-in routines that change every argument, or none, whatever their sketched parameters say. */
export const changesEveryArgument = (key: string): boolean => key === 'read' || key === 'readln' || key === 'readstr';
export const onlyInspects = (key: string): boolean =>
  ['assigned', 'sizeof', 'length', 'high', 'low', 'typeinfo'].includes(key);
