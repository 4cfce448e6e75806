program Main;

{$mode objfpc}{$H+}

uses
  SysUtils;

procedure Show(N: Integer; Loud: Boolean); overload;
begin
  WriteLn(N + 1, Loud);
end;

procedure Show(N: Integer); overload;
begin
  Show(N, False);
end;

procedure Show(const S: string); overload;
begin
  WriteLn(S + '!');
end;

function Up(const S: string): string;
begin
  Result := UpperCase(S);
end;

function Hex(N: Integer): string;
begin
  Result := IntToHex(N, 4);
end;

var
  Big: Int64;

begin
  Big := -1;
  Show(1);
  Show('a');
  WriteLn(Up('ab'), Up('c'), Hex(255), Hex(-1), Hex(Big));
end.
