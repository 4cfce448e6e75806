unit Period;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

uses
  Classes, DateEdits;

type
  TPeriodFrame = class(TDataModule)
    First: TDateEdit;
  end;

implementation

{$R *.dfm}

end.
