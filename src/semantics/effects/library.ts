// What is known of the compilers' libraries by name, with or without their source.
import {
  CLASS_REGISTRY,
  CODE_PAGE,
  CONSOLE,
  CURRENT_FOLDER,
  EXIT_PROCEDURES,
  FILES,
  FLOATING_POINT_MODE,
  FORMAT_SETTINGS,
  LIBRARY,
  libraryVariable,
  PROCESS_SETTINGS,
  RANDOM_SEED,
  type SharedState,
  TRANSLATIONS,
} from './resource.js';
import { type Access, accessOf } from './summary.js';

const words = (text: string): string[] => text.toLowerCase().trim().split(/\s+/);
const names = (text: string): ReadonlySet<string> => new Set(words(text));
const table = <T>(...rows: [T, string][]): ReadonlyMap<string, T> =>
  new Map(rows.flatMap(([value, text]) => words(text).map((key) => [key, value])));

const reads = (...resources: SharedState[]): Access[] => resources.map((resource) => accessOf(resource, false));
const changes = (resource: SharedState): Access[] => [accessOf(resource, true)];

const FLOATING_POINT_SETTERS = `Set8087CW SetMXCSR SetSSECSR SetExceptionMask SetFPUExceptionMask SetSSEExceptionMask
  SetRoundMode SetFPURoundMode SetSSERoundMode SetPrecisionMode`;

/** The routines that install a manager, on which any other code may depend. */
export const MANAGER_ROUTINES = names(`SetMemoryManager SetThreadManager SetWideStringManager SetUnicodeStringManager
  SetVariantManager SetDynLibsManager SetResourceManager WideStringManager`);

export const FIRST_TO_RUN = new Set([...MANAGER_ROUTINES, ...words(FLOATING_POINT_SETTERS)]);

/** The resources that each routine accesses besides its arguments. Allocating memory is not an access. */
const ROUTINES = table<readonly Access[]>(
  [
    [],
    `Abs Addr AllocMem ArcTan Assert Assigned BitSizeOf Break Chr CompareByte CompareChar CompareMem CompareStr CompareText
    Concat Continue Copy Cos Dec Default Delete Dispose Exclude Exit Exp FillByte FillChar FillDWord FillWord Finalize Frac
    FreeMem GetMem GetMemoryManager Hi High Inc Include Initialize Insert Int IntToHex IntToStr Length Ln Lo Low LowerCase
    Max Min Move New Odd Ord Pi Pos Pred QuotedStr ReallocMem Round SameStr SameText SetLength SetString Sin SizeOf Slice
    Sqr Sqrt Str StringOfChar StringReplace StrComp StrLen StrPas StrScan StrToInt StrToInt64 StrToIntDef Succ Swap Trim
    TrimLeft TrimRight Trunc TryStrToInt TypeInfo TypeOf UpCase UpperCase Val ZeroMemory WriteStr HexStr ParamCount ParamStr
    ExtractFileDir ExtractFileExt ExtractFileName ExtractFilePath ChangeFileExt IncludeTrailingPathDelimiter
    ExcludeTrailingPathDelimiter GetTickCount GetTickCount64 Now Date Time InitCriticalSection DoneCriticalSection
    EnterCriticalSection LeaveCriticalSection InitializeCriticalSection DeleteCriticalSection InterlockedIncrement
    InterlockedDecrement AtomicIncrement AtomicDecrement Abort Halt RunError EncodeDate EncodeTime DecodeDate DecodeTime`,
  ],
  [
    reads(FORMAT_SETTINGS, LIBRARY),
    `Format FormatFloat FormatDateTime FormatCurr FloatToStr FloatToStrF StrToFloat StrToFloatDef TryStrToFloat CurrToStr
    CurrToStrF StrToCurr DateToStr TimeToStr DateTimeToStr StrToDate StrToTime StrToDateTime TryStrToDate TryStrToTime
    TryStrToDateTime StrToDateDef StrToTimeDef StrToDateTimeDef StrToCurrDef TryStrToCurr DateTimeToString FmtStr
    ScanDateTime BoolToStr StrToBool`,
  ],
  [
    reads(CODE_PAGE),
    `AnsiUpperCase AnsiLowerCase AnsiCompareStr AnsiCompareText AnsiSameText UTF8Encode UTF8Decode AnsiToUtf8 Utf8ToAnsi
    StringCodePage SetCodePage`,
  ],
  [
    changes(CODE_PAGE),
    'SetMultiByteConversionCodePage SetMultiByteFileSystemCodePage SetMultiByteRTLFileSystemCodePage',
  ],
  [changes(CONSOLE), 'Write WriteLn Read ReadLn Flush'],
  [reads(FILES, CURRENT_FOLDER, LIBRARY), 'FileExists DirectoryExists FileAge FileOpen FindFirst Reset LoadFromFile'],
  [
    [...changes(FILES), ...reads(CURRENT_FOLDER, LIBRARY)],
    'Rewrite Append Erase Rename FileCreate DeleteFile RenameFile MkDir RmDir CreateDir RemoveDir ForceDirectories SaveToFile',
  ],
  [reads(PROCESS_SETTINGS), 'GetEnvironmentVariable GetEnvironmentVariableW GetEnv fpGetEnv'],
  [
    changes(PROCESS_SETTINGS),
    `SetEnvironmentVariable SetEnvironmentVariableA SetEnvironmentVariableW SetEnv UnsetEnv PutEnv fpSetEnv fpUnsetEnv
    g_setenv SetDllDirectory SetDllDirectoryW
    SetDefaultDllDirectories SetProcessDPIAware SetProcessDpiAwareness SetThreadLocale SetLocale XInitThreads
    QCoreApplication_setAttribute`,
  ],
  [reads(CURRENT_FOLDER), 'GetCurrentDir GetDir ExpandFileName'],
  [changes(CURRENT_FOLDER), 'ChDir fpChDir SetCurrentDir SetCurrentDirectory SetCurrentDirectoryW'],
  [changes(FLOATING_POINT_MODE), FLOATING_POINT_SETTERS],
  [reads(FLOATING_POINT_MODE), 'Get8087CW GetMXCSR GetExceptionMask GetRoundMode GetPrecisionMode'],
  [changes(RANDOM_SEED), 'Random Randomize RandomRange RandomFrom RandG'],
  [changes(EXIT_PROCEDURES), 'AddExitProc'],
  [
    changes(TRANSLATIONS),
    'SetResourceStrings SetUnitResourceStrings ResetResourceTables TranslateResourceStrings TranslateUnitResourceStrings',
  ],
  // Read and change are swapped on purpose: registrations commute with each other, but not with a lookup.
  [reads(CLASS_REGISTRY), 'RegisterClass RegisterClasses RegisterClassAlias'],
  [changes(CLASS_REGISTRY), 'FindClass GetClass'],
);

const CALCULATING_UNITS = names('Math StrUtils DateUtils Types Character Strings');

/** Undefined for a routine that may change both the library's state and the world outside. */
export function accessesOfRoutine(key: string, unitKey = ''): readonly Access[] | undefined {
  const listed = ROUTINES.get(key);
  if (listed) return listed;
  const isCalculation = CALCULATING_UNITS.has(unitKey.replace(/^system\./, '')) && !/rand|^set/.test(key);
  return isCalculation ? [accessOf(FORMAT_SETTINGS, false, true)] : undefined;
}

/** @param classes The library's classes among the ancestors of the object. */
export function accessesOfMethod(key: string, classes: readonly string[]): readonly Access[] {
  const opensFile = key === 'create' && classes.some((each) => /^t(\w*inifile|filestream\w*)$/.test(each));
  if (key.endsWith('file') || opensFile) return ROUTINES.get(key) ?? [...changes(FILES), ...reads(CURRENT_FOLDER)];
  return /fmt|format|^to(string|double|single|extended)$|parse$/.test(key) ? reads(FORMAT_SETTINGS) : [];
}

const VARIABLES = table(
  [
    FORMAT_SETTINGS,
    `FormatSettings DefaultFormatSettings DecimalSeparator ThousandSeparator DateSeparator TimeSeparator ListSeparator
    ShortDateFormat LongDateFormat ShortTimeFormat LongTimeFormat CurrencyString CurrencyFormat CurrencyDecimals
    ShortMonthNames LongMonthNames ShortDayNames LongDayNames TrueBoolStrs FalseBoolStrs TimeAMString TimePMString
    NegCurrFormat TwoDigitYearCenturyWindow`,
  ],
  [CODE_PAGE, 'DefaultSystemCodePage DefaultFileSystemCodePage DefaultRTLFileSystemCodePage DefaultUnicodeCodePage'],
  [RANDOM_SEED, 'RandSeed'],
  [FILES, 'FileMode InOutRes'],
  [EXIT_PROCEDURES, 'ExitProc'],
  [CONSOLE, 'Input Output ErrOutput StdOut StdErr'],
);

export const isListedVariable = (key: string): boolean => VARIABLES.has(key);

export const resourceOfVariable = (name: string): SharedState =>
  VARIABLES.get(name.toLowerCase()) ?? libraryVariable(name);

/** Library base classes that call their descendants' code only during construction and destruction. */
export const QUIET_ANCESTORS = names('TObject TPersistent TInterfacedObject Exception');
export const QUIET_METHODS = names(`Create CreateFmt CreateRes CreateResFmt Destroy AfterConstruction BeforeDestruction
  ClassName ClassNameIs ClassType ClassParent ClassInfo InheritsFrom InstanceSize Message RefCount`);

/** Classes that call no outside code, unless they are given an event handler or own their items. */
export const CONTAINERS =
  names(`TObject TStrings TStringList THashedStringList TList TFPList TBits TThreadList TStack TQueue
  TDictionary THashSet TFPGList TFPGMap TFPHashList TCriticalSection TMemoryStream TStringStream TStringBuilder`);

/** Classes whose construction runs no project code, although their other methods may. */
export const QUIET_TO_MAKE = new Set([
  ...CONTAINERS,
  ...words(`TObjectList TFPObjectList TFPGObjectList TObjectDictionary TObjectStack TObjectQueue TInterfaceList
    TMultiReadExclusiveWriteSynchronizer`),
]);

export const makesContainerCallBack = (member: string): boolean => /^(on|owns)./.test(member);

/** The methods of a container that store or compare what they are given, and call nothing of it. */
export const STORING_METHODS = names('Add AddObject Insert InsertObject Push Enqueue Remove IndexOf IndexOfObject');
export const READING_METHODS = names('Count Items Strings Objects Values Names Text IndexOf Contains ContainsKey Size');

export const DESTROYING = names('Free Destroy FreeAndNil DisposeOf');
export const RAISING = names('Abort Assert RunError');

/** Built-in routines that look at a value or its type, and cannot fail. */
export const INSPECTING = names('Assigned SizeOf Length High Low Ord TypeInfo');
export const READING_POINTERS = names('CompareMem StrComp StrLen StrPas StrScan SetString HexStr Pos');

const CHANGED_ARGUMENTS = new Map([
  ...words('Addr FreeAndNil FillChar GetMemoryManager').map((key): [string, number] => [key, 0]),
  ['move', 1],
]);

const CHANGING_ALL = /^(read(ln|str)?$|try|interlocked|atomic)/;

/** Whether the routine changes the argument at this position. Needs no declaration of the routine. */
export const changesArgument = (key: string, position: number): boolean =>
  CHANGED_ARGUMENTS.get(key) === position || CHANGING_ALL.test(key);
