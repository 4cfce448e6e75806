unit G;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

implementation

type
  TG = record
    N: Integer;
    class operator Initialize(var G: TG);
  end;
class operator TG.Initialize(var G: TG);
begin
  WriteLn('i');
end;
var
  V: TG;

end.
