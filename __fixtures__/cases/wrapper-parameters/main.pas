program Main;

{$mode objfpc}{$H+}

uses
  SysUtils;

procedure Fill(var X; Size: Integer; Value: Byte);
begin
  FillChar(X, Size, Value);
end;

procedure Wipe(var X; Size: Integer);
begin
  Fill(X, Size, 0);
end;

function Sum(const Values: array of Integer; Start: Integer): Integer;
var
  N: Integer;
begin
  Result := Start;
  for N in Values do
    Inc(Result, N);
end;

function Total(const Values: array of Integer): Integer;
begin
  Result := Sum(Values, 0);
end;

function Parse(out N: Integer; const S: string): Boolean;
begin
  Result := TryStrToInt(S, N);
end;

procedure Drop(var Thing: TObject);
begin
  FreeAndNil(Thing);
end;

var
  N: Integer;
  Thing: TObject;

begin
  N := 5;
  Wipe(N, SizeOf(N));
  WriteLn(N, Total([1, 2, 3]));
  Parse(N, '42');
  Thing := TObject.Create;
  Drop(Thing);
  WriteLn(N, Thing = nil);
end.
