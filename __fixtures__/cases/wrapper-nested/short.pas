unit Short;

{$mode objfpc}{$H+}

interface

function S2I(const S: string): Integer;

implementation

uses
  SysUtils;

function S2I(const S: string): Integer;
begin
  Result := StrToInt(S);
end;

end.
