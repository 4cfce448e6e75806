// A project of any size, in which every transform finds work. Each unit is 500 lines long.
import fs from 'node:fs';
import path from 'node:path';
import { scratch } from './measure.js';

const ROUTINES = 26;

function routine(unit: number, index: number, callee: number) {
  return `function Step${unit}_${index}(Count: Integer; const Title: string): Integer;
var
  I, Total: Integer;
  Item: TItem${unit};
begin
  Total := 0;
  Item := TItem${unit}.Create;
  try
    Item.Names.Add(Title + IntToStr(Count));
    for I := 1 to Count do
      if Odd(I) then Inc(Total, Level${callee});
  finally
    Item.Free;
  end;
  Result := Total;
end;
`;
}

function unitText(unit: number, count: number) {
  const earlier = [1, 2, 3, 7].map((divisor) => Math.floor((unit - 1) / divisor));
  const [previous, ...others] = unit === 0 ? [] : [...new Set(earlier)];
  const listed = unit === 0 ? [] : [previous, ...others];
  // Every tenth unit closes a cycle.
  const later = unit % 10 === 0 && unit + 3 < count ? unit + 3 : undefined;
  const indexes = Array.from({ length: ROUTINES }, (_, i) => i);
  return `unit U${unit};

{$mode objfpc}{$H+}

interface

uses
  ${['Classes', 'SysUtils', ...listed.map((each) => `U${each}`)].join(', ')};

type
  TItem${unit} = class
    Names: TStringList;
    constructor Create;
  end;

var
  Level${unit}: Integer;

${indexes.map((i) => `function Step${unit}_${i}(Count: Integer; const Title: string): Integer;`).join('\n')}

implementation
${later ? `\nuses\n  U${later};\n` : ''}
constructor TItem${unit}.Create;
begin
  Names := TStringList.Create;
end;

${indexes.map((i) => routine(unit, i, [previous, others[0], later][i % 3] ?? unit)).join('\n')}
initialization
  Level${unit} := Level${previous ?? unit} + 1;
  {$IFDEF TRACE}WriteLn('U${unit}');{$ENDIF}

end.
`;
}

export function generatedProject(units: number) {
  const folder = scratch();
  for (let unit = 0; unit < units; unit++) fs.writeFileSync(path.join(folder, `u${unit}.pas`), unitText(unit, units));
  const last = units - 1;
  fs.writeFileSync(
    path.join(folder, 'main.pas'),
    `program Main;\n\nuses\n  U${last};\n\nbegin\n  WriteLn(Level${last});\nend.\n`,
  );
  return folder;
}
