unit Log;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

uses
  Classes;

procedure AddToLog(const Line: string);

implementation

var
  Lines: TStringList;

procedure AddToLog(const Line: string);
begin
  Lines.Add(Line);
end;

initialization
  Lines := TStringList.Create;

finalization
  Write(Lines.Text);
  Flush(Output);
  Lines.Free;

end.
