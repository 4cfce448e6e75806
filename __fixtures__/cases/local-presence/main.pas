program Main;

{$mode objfpc}{$H+}{$modeswitch advancedrecords}

type
  TGuard = record
    Depth: Integer;
    class operator Initialize(var Guard: TGuard);
  end;

  THolder = record
    Inner: TGuard;
  end;

class operator TGuard.Initialize(var Guard: TGuard);
begin
  WriteLn('enter');
end;

procedure Run;
var
  Guard: TGuard;
  Guards: array[1..2] of THolder;
  State: (Idle, Busy);
  Raw: LongWord;
  Alias: Byte absolute Raw;
  Preset: Integer = 5;
begin
  WriteLn(Ord(Busy));
end;

begin
  Run;
end.
