unit Quick;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

procedure Count; inline;

implementation

uses
  Texts;

procedure Count;
begin
  Inc(Counter);
end;

end.
