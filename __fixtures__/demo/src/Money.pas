unit Money;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

uses
  SysUtils;

type
  TCents = Integer;

function FormatMoney(Amount: TCents): string;
function S2I(const S: string): Integer;

implementation

function FormatMoney(Amount: TCents): string;
begin
  Result := Format('%d.%.2d', [Amount div 100, Amount mod 100]);
end;

function S2I(const S: string): Integer;
begin
  Result := StrToInt(S);
end;

end.
