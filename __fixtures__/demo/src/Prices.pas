unit Prices;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

uses
  SysUtils, Classes, Log, Money;

function PriceOf(const Article: string): TCents;

implementation

var
  PriceList: TStringList;

function PriceOf(const Article: string): TCents;
begin
  Result := S2I(PriceList.Values[Article]);
end;

initialization
  // The log has to be open by now.
  PriceList := TStringList.Create;
  PriceList.CommaText := 'Tea=250,Coffee=320';
  AddToLog(IntToStr(PriceList.Count) + ' prices loaded');

finalization
  PriceList.Free;

end.
