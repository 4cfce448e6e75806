program Main;

{$mode objfpc}{$H+}

uses
  B, H;

type
  TA = class(TB)
    procedure Go; override;
  end;
procedure TA.Go;
begin
  inherited;
end;

begin
  TA.Create.Go;
end.
