program Main;

{$mode delphi}

uses
  Lib;

type
  TSource = function: Integer;

function Scaled(N: Integer): Integer;
begin
  Result := N * 2;
end;

function Seven: Integer;
begin
  Result := Scaled(7);
end;

procedure Show(Source: TSource);
begin
  WriteLn(Source());
end;

var
  Source: TSource;
  N: Integer;

begin
  Source := Seven;
  Show(Seven);
  N := Seven;
  Seven;
  WriteLn(Source, N, Seven + 1, Seven(), Countdown);
end.
