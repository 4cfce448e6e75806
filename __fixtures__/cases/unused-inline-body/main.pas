program Main;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

uses
  Texts, Other, Quick;

begin
  Count;
end.
