unit Branches;
{$IFDEF FPC}{$MODE DELPHI}{$MACRO ON}{$DEFINE Convention := cdecl}{$ELSE}{$DEFINE Convention := stdcall}{$ENDIF}

interface

uses
  {$REGION 'Platform'}
  {$IF Defined(WINDOWS)} Windows, {$ELSEIF Defined(UNIX)} Unix, {$ELSE} Other, {$IFEND}
  {$ENDREGION}
  SysUtils (*$IFDEF DEBUG*), Logs (*$ENDIF*);

type
  TStore = {$IFDEF RECORDS} record {$ELSE} class(TObject) {$ENDIF}
    procedure Save; Convention;
  end;
  TPlain = (One, Two);

implementation

procedure Same;
begin
  WriteLn({$I %DATE%}#0);
end;

procedure TStore.Save;
{$IFOPT R+} var Checked: Boolean; {$ENDIF}
begin
  {$I-}
  {$IFDEF DEBUG} try {$ENDIF}
    if Ready {$IFDEF UNIX} and Mounted {$ENDIF} then Write // it's {$not a directive}
  {$IFDEF DEBUG} finally Log end {$ENDIF};
  {$IF False} never compiled ?! {$IFEND}
end;

end.
